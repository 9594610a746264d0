import { z } from 'zod';

export const looperCommands = {
  /** The one footswitch going down or up. Without `down`, a short press. */
  'looper.press': z.object({ down: z.boolean().optional() }),
};

export interface LooperProtocol {
  state: { looper: { phase: 'empty' | 'recording' | 'playing' | 'overdubbing' | 'stopped' } };
}
