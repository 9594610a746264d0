import type { TuneState } from '../../../shared/tuner';

/** The token that colours each state. */
export const STATE_COLORS = {
  'far-flat': 'bad',
  flat: 'accent',
  'in-tune': 'good',
  sharp: 'accent',
  'far-sharp': 'bad',
} as const satisfies Record<TuneState, string>;

/** A held reading is dimmer than a live one, and then fades. */
export function opacityOf({ held, strength }: { held: boolean; strength: number }): number {
  return held ? 0.7 * strength : 1;
}
