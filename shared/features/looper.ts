// The looper.
//   GET /api/loop   the loop as it sounds, as a WAV file
import { z } from 'zod';
import { noFields, switchField } from './fields';
import { levelControl, levelField } from './practice';

export const MAX_LOOP_SECONDS = 320;
export const MIN_LOOP_SECONDS = 0.4;
export const LOOP_LEVEL = levelControl('Volume of the loop.', 0);

export const looperSettingsSchema = z.object({
  levelDb: levelField,
  /** A loop that is closed while the metronome or the drums play becomes a whole number of bars. */
  fitBars: z.boolean(),
});

export const looperCommands = {
  /** The one footswitch going down or up. Without `down`, a short press. */
  'looper.press': z.object({ down: z.boolean().optional() }),
  /** Starts the first recording, or an overdub; ends either if it is under way. */
  'looper.record': noFields,
  'looper.play': noFields,
  'looper.stop': noFields,
  /** Takes back an overdub, or a clear. */
  'looper.undo': noFields,
  'looper.redo': noFields,
  'looper.clear': noFields,
  'looper.halfSpeed': z.object({ on: switchField }),
  'looper.reverse': z.object({ on: switchField }),
  'looper.set': looperSettingsSchema.partial(),
};

export type LooperPhase = 'empty' | 'recording' | 'playing' | 'overdubbing' | 'stopped';

export interface LooperState extends z.infer<typeof looperSettingsSchema> {
  phase: LooperPhase;
  /** At full speed; 0 until the first recording has ended. */
  seconds: number;
  halfSpeed: boolean;
  reverse: boolean;
  canUndo: boolean;
  canRedo: boolean;
}

export interface LooperProtocol {
  state: { looper: LooperState };
  /** The place in the loop, or the time that the first recording has run. */
  feeds: { looper: { seconds: number } };
}
