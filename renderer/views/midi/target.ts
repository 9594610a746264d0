import type { MixControlId } from '../../../shared/board';
import type { LEVEL_CONTROLS } from '../../../shared/features/sound';
import type { Command } from '../../../shared/protocol';

export type LearnTarget =
  | { kind: 'control'; pedal: string; control: string }
  | { kind: 'switch'; pedal: string }
  | { kind: 'mix'; control: MixControlId }
  | { kind: 'level'; control: keyof typeof LEVEL_CONTROLS }
  | { kind: 'command'; command: Command };
