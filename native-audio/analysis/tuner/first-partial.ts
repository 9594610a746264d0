import { centsToRatio } from '../../../shared/notes';
import { secondsOf, tailOf, type Segment } from './history';
import type { LineGuess } from './lines';
import { measurePartial } from './partial';
import { errorHzOf, type Peak } from './peaks';
import { LOBE_BINS } from './window';

/** A reading is of the last half second: long enough to be steady, and short enough to follow a peg. */
export const READING_SECONDS = 0.5;
/** In noise the window grows, up to this, until the reading is good to `WANTED_CENTS`. */
const MAX_READING_SECONDS = 1.1;
const WANTED_CENTS = 0.2;
/** Window lengths come in steps, so that each is computed once. */
const STEP_SECONDS = 0.1;
const HUM_ERROR_HZ = 0.03;
/** Hum this far below a partial moves it by less than a tenth of a cent. */
const HARMLESS_HUM = 0.003;

export const centsToHz = (cents: number, atHz: number): number => atHz * (centsToRatio(cents) - 1);

/** The frequency of a partial that stands alone. `peak` was found in a window of `peakSeconds`. */
export function measureAlone(ringing: Segment, peak: Peak, peakSeconds: number): LineGuess {
  // The error falls with the length to the power of 1.5.
  const wanted = peakSeconds * (errorHzOf(peak, peakSeconds) / centsToHz(WANTED_CENTS, peak.hz)) ** (2 / 3);
  const seconds = Math.max(
    READING_SECONDS,
    Math.min(MAX_READING_SECONDS, STEP_SECONDS * Math.round(wanted / STEP_SECONDS)),
  );
  const segment = tailOf(ringing, seconds);
  const errorHz = errorHzOf(peak, peakSeconds) * (peakSeconds / secondsOf(segment)) ** 1.5;
  return { hz: measurePartial(segment, peak.hz).hz, errorHz };
}

/** Whether a reading's window cannot part two frequencies. */
export function collide(ringing: Segment, firstHz: number, secondHz: number): boolean {
  return Math.abs(firstHz - secondHz) < LOBE_BINS / Math.min(READING_SECONDS, secondsOf(ringing));
}

/** The lines of hum that are strong enough to pull a partial, should they lie near it. */
export function humGuesses(hum: readonly Peak[], { amplitude }: Peak): (LineGuess & { amplitude: number })[] {
  return hum
    .filter((line) => line.amplitude > HARMLESS_HUM * amplitude)
    .map(({ hz, amplitude }) => ({ hz, amplitude, errorHz: HUM_ERROR_HZ, steady: true }));
}
