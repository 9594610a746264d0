// Decides where a shifter's tap jumps: to where the waveform is the same, so that a note keeps its phase and its
// tuning. A chord takes a longer jump, to where its notes come round together.
// This runs too seldom for V8 to optimise it, and so keeps to whole numbers, which are never boxed.
import type { Setup } from '../define';
import { FULL_FLATNESS, FULL_LIKENESS, Periodicity, SUBFRAME_BITS } from './periodicity';

/** Longer jumps suit chords better, but half of a jump adds to the mean delay. */
export const JUMP_MS = { shortest: 7, longest: 40 };
/** A jump of the longest length must match better by this much to be worth its delay. */
const LONG_JUMP_PENALTY = 0.03;
const WINDOW_MS = 22;
/** Room for the best jump to change a little while the tap waits for it. */
const SLACK_MS = 0.5;
/** A single note repeats at least this well. Its period is the shortest lag within the margin of the best. */
const NOTE_LIKENESS = Math.round(0.9 * FULL_LIKENESS) | 0;
const PERIOD_MARGIN = Math.round(0.005 * FULL_LIKENESS) | 0;
/** A partial further off than this, 35 cents, belongs to another note. */
const MOST_FLATNESS = Math.round(0.02 * FULL_FLATNESS) | 0;
/** A note is kept through this many splices that do not find it. */
const MOST_MISSES = 3;

export class Splicer {
  readonly periodicity: Periodicity;
  /** The room that a slow tap needs before it is worth asking for a jump. */
  dueRoomFrames: number;
  /** The period of the single note that is playing, in subframes, or 0. */
  period = 0;
  /** How far its first partial lies under the pitch that the splices keep, in parts of FULL_FLATNESS. */
  flatness = 0;
  private misses = 0;
  private readonly shortestFrames: number;
  private readonly slackFrames: number;
  private readonly penaltyPerFrame: number;

  constructor(setup: Setup) {
    const framesPerMs = setup.sampleRateHz / 1000;
    this.periodicity = new Periodicity(setup, WINDOW_MS, JUMP_MS.longest);
    this.dueRoomFrames = this.shortestFrames = Math.round(JUMP_MS.shortest * framesPerMs) | 0;
    this.slackFrames = Math.ceil(SLACK_MS * framesPerMs) | 0;
    this.penaltyPerFrame =
      Math.round((FULL_LIKENESS * LONG_JUMP_PENALTY) / (JUMP_MS.longest * framesPerMs)) | 0;
  }

  /** How far a fast tap should jump into the past, in subframes. */
  jumpBack(frame: number): number {
    const { periodicity, shortestFrames } = this;
    periodicity.measure(frame);
    let bestScore = 0;
    let best = shortestFrames << SUBFRAME_BITS;
    for (let peak = 0; peak < periodicity.peakCount; peak++) {
      const lagFrames = periodicity.peakLags[peak] >> SUBFRAME_BITS;
      const score = periodicity.peakLikeness[peak] - this.penaltyPerFrame * lagFrames;
      if (lagFrames < shortestFrames || score <= bestScore) continue;
      bestScore = score;
      best = periodicity.peakLags[peak];
    }
    this.dueRoomFrames = shortestFrames;
    this.followNote(frame, best);
    return best;
  }

  /** How far a slow tap should jump towards the present, or 0 if it should first fall further behind. */
  jumpOn(frame: number, roomFrames: number): number {
    const jump = this.jumpBack(frame);
    const jumpFrames = jump >> SUBFRAME_BITS;
    if (jumpFrames <= roomFrames) return jump;
    this.dueRoomFrames = jumpFrames + this.slackFrames;
    return 0;
  }

  forget(): void {
    this.dueRoomFrames = this.shortestFrames;
    this.period = 0;
  }

  private followNote(frame: number, jump: number): void {
    const { periodicity } = this;
    const { peakCount, peakLags, peakLikeness } = periodicity;
    let bestLikeness = 0;
    for (let peak = 0; peak < peakCount; peak++) bestLikeness = Math.max(bestLikeness, peakLikeness[peak]);
    let period = jump;
    for (let peak = peakCount - 1; peak >= 0; peak--)
      if (peakLikeness[peak] >= bestLikeness - PERIOD_MARGIN) period = peakLags[peak];
    const flatness = periodicity.flatnessOfFirstPartial(frame, period, jump);
    const isNote = Math.abs(flatness) < MOST_FLATNESS && bestLikeness > NOTE_LIKENESS;
    this.misses = isNote ? 0 : Math.min(MOST_MISSES, this.misses) + 1;
    this.flatness = isNote ? flatness : this.flatness;
    this.period = isNote ? period : this.misses > MOST_MISSES ? 0 : this.period;
  }
}
