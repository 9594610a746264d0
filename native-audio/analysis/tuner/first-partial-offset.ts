import { centsBetween, centsToRatio } from '../../../shared/notes';
import { centsToHz, READING_SECONDS } from './first-partial';
import type { LineGuess } from './lines';

/** How far the first partial may be from what the low partials together say. */
export const OFFSET_CENTS = 5;
/** How fast that changes, as the string's two planes beat: in cents per root second. */
const WANDER_CENTS = 4;

/**
 * A Kalman filter on the first partial's distance from the pitch of the low partials together. A clear first partial
 * is followed exactly. As noise swallows it, the distance last seen is kept, and so the reading does not jump.
 */
export class FirstPartialOffset {
  private cents = 0;
  private variance = OFFSET_CENTS ** 2;

  /** The first partial's frequency. */
  follow(together: LineGuess, first: LineGuess | undefined, elapsedSeconds: number): number {
    if (first) {
      const varianceOf = ({ hz, errorHz }: LineGuess): number => (errorHz / centsToHz(1, hz)) ** 2;
      // Readings overlap, so each brings only this much that is new.
      const news = Math.min(1, elapsedSeconds / READING_SECONDS);
      this.variance += WANDER_CENTS ** 2 * elapsedSeconds + news * varianceOf(together);
      const gain = this.variance / (this.variance + varianceOf(first) / news);
      this.cents += gain * (centsBetween(first.hz, together.hz) - this.cents);
      this.variance *= 1 - gain;
    }
    return together.hz * centsToRatio(this.cents);
  }
}
