// Decides where a shifter's tap jumps: to where the waveform is the same, so that a note keeps its phase and its
// tuning. A chord takes a longer jump, to where its notes come round together.
// This runs too seldom for V8 to optimise it, and so keeps to whole numbers, which are never boxed.
import type { Setup } from '../define';
import { FULL_LIKENESS, Periodicity, SUBFRAME_BITS } from './periodicity';

/** Longer jumps suit chords better, but half of a jump adds to the mean delay. */
export const JUMP_MS = { shortest: 7, longest: 40 };
/** A jump of the longest length must match better by this much to be worth its delay. */
const LONG_JUMP_PENALTY = 0.03;
const WINDOW_MS = 22;
/** Room for the best jump to change a little while the tap waits for it. */
const SLACK_MS = 0.5;

export class Splicer {
  readonly periodicity: Periodicity;
  /** The room that a slow tap needs before it is worth asking for a jump. */
  dueRoomFrames: number;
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
    this.forget();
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
  }
}
