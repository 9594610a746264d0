import type { Setup } from '../define';
import { FULL_LIKENESS, Periodicity, SUBFRAMES } from './periodicity';

const WINDOW_MS = 14;
/** Down to a bass's low B. */
const LONGEST_PERIOD_MS = 34;
const HOP_MS = 4;
/** Anything less periodic is an attack, a chord or noise, and leaves the note as it was. */
const LEAST_LIKENESS = 0.88 * FULL_LIKENESS;
/**
 * The period is the first peak this close to the best, since a multiple matches better if another string rings.
 * Low notes need more proof: the window holds few of their periods, and their strong partials pass for notes.
 */
const NEAR_BEST = { high: 0.7, low: 0.93, highAboveHz: 180 };
/** How far past halfway a bend must go to count as the next note. */
const HYSTERESIS_SEMITONES = 0.1;
const A4_NOTE = 69;

/** Follows the note of a single-note line. */
export class NoteTracker {
  /** A MIDI number. */
  note = A4_NOTE;
  /** The longest block that `process` may take, so that a note changes at the same frame however blocks fall. */
  framesToHop: number;
  private readonly periodicity: Periodicity;
  private readonly hopFrames: number;
  private readonly highPeriod: number;
  private a4Period = 0;
  private candidate = A4_NOTE;

  constructor(private readonly setup: Setup) {
    this.periodicity = new Periodicity(setup, WINDOW_MS, LONGEST_PERIOD_MS);
    this.highPeriod = (SUBFRAMES * setup.sampleRateHz) / NEAR_BEST.highAboveHz;
    this.framesToHop = this.hopFrames = Math.round((HOP_MS * setup.sampleRateHz) / 1000) | 0;
  }

  tune(a4Hz: number): void {
    this.a4Period = (SUBFRAMES * this.setup.sampleRateHz) / a4Hz;
  }

  process(samples: Float32Array, frames: number): void {
    this.periodicity.take(samples, frames);
    this.framesToHop -= frames;
    if (this.framesToHop === 0) {
      this.framesToHop = this.hopFrames;
      this.periodicity.measure(frames - 1);
      this.decide();
    }
    this.periodicity.advance(frames);
  }

  private decide(): void {
    const { peakCount, peakLikeness, peakLags } = this.periodicity;
    let best = 0;
    for (let peak = 0; peak < peakCount; peak++) best = Math.max(best, peakLikeness[peak]);
    if (best < LEAST_LIKENESS) return;
    let peak = 0;
    while (peakLikeness[peak] < best * (peakLags[peak] < this.highPeriod ? NEAR_BEST.high : NEAR_BEST.low))
      peak++;
    const heard = A4_NOTE + 12 * Math.log2(this.a4Period / peakLags[peak]);
    const nearest =
      Math.abs(heard - this.note) < 0.5 + HYSTERESIS_SEMITONES ? this.note : Math.round(heard) | 0;
    // One reading alone may come from two notes that overlap.
    if (nearest === this.candidate) this.note = nearest;
    this.candidate = nearest;
  }
}
