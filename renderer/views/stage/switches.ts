import { inSignalOrder } from '../../../shared/board';
import type { Category } from '../../../shared/controls';
import type { Command, State } from '../../../shared/protocol';
import { effectOf, nameOf } from '../board/pedals';

/** A long bank is shown a part at a time, since a finger that scrolled it would stamp a switch. */
const PRESETS_SHOWN = 12;

export const MODES = [
  { value: 'pedals', label: 'Pedals' },
  { value: 'snapshots', label: 'Snapshots' },
  { value: 'presets', label: 'Presets' },
] as const;
export type Mode = (typeof MODES)[number]['value'];

export const EMPTY_TEXT: Record<Mode, string> = {
  pedals: 'This preset has no pedals.',
  snapshots: 'This preset has no snapshots. Add them on the board.',
  presets: 'This bank has no presets.',
};

export interface Stomp {
  key: string;
  label: string;
  on: boolean;
  command: Command;
  family?: Category;
  problem?: string;
}

export function switchesFor(mode: Mode, { rig, banks, chain }: State): Stomp[] {
  if (mode === 'snapshots') {
    return rig.snapshots.map(({ name }, index) => ({
      key: `snapshot ${index}`,
      label: name,
      on: index === rig.snapshot,
      command: { type: 'snapshot.select', index },
    }));
  }
  if (mode === 'presets') {
    const bank = banks.find(({ presets }) => presets.some(({ id }) => id === rig.preset)) ?? banks.at(0);
    const presets = bank?.presets ?? [];
    const loaded = Math.max(
      0,
      presets.findIndex(({ id }) => id === rig.preset),
    );
    const first = loaded - (loaded % PRESETS_SHOWN);
    return presets.slice(first, first + PRESETS_SHOWN).map(({ id, name }) => ({
      key: `preset ${id}`,
      label: name,
      on: id === rig.preset,
      command: { type: 'preset.load', preset: id },
    }));
  }
  return inSignalOrder(rig.board.pedals).map((pedal) => ({
    key: `pedal ${pedal.id}`,
    label: nameOf(pedal),
    on: pedal.on,
    command: { type: 'pedal.switch', pedal: pedal.id },
    family: effectOf(pedal).category,
    problem: chain.problems[pedal.id],
  }));
}
