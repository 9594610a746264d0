import { Smoother } from './smoother';

export type LfoShape = 'triangle' | 'sine' | 'square';

const SQUARE_EDGE_SECONDS = 0.008;
// The Taylor series of sin(πt/2), which is within 6e-8 for t from -1 to 1.
const T1 = Math.PI / 2;
const T3 = (-T1 * T1 * T1) / (2 * 3);
const T5 = (-T3 * T1 * T1) / (4 * 5);
const T7 = (-T5 * T1 * T1) / (6 * 7);
const T9 = (-T7 * T1 * T1) / (8 * 9);
const T11 = (-T9 * T1 * T1) / (10 * 11);

/** An oscillator from -1 to 1. Every shape starts at 0 and rises, like sin(2πft); the square has rounded edges. */
export class Lfo {
  shape: LfoShape = 'sine';
  /** Turns since the last trough, from 0 to 1. */
  private phase: number;
  private readonly turnsPerFrame: Smoother;

  /** `startTurns` of 0.25 makes a cosine. `glideMs` is the inertia of the rate, as in `Smoother`. */
  constructor(
    private readonly sampleRateHz: number,
    startTurns: number = 0,
    glideMs?: number,
  ) {
    this.phase = (startTurns + 0.25) % 1;
    this.turnsPerFrame = new Smoother(sampleRateHz, glideMs);
  }

  /** Glides to a rate from 0 up to the sample rate. The first holds at once. */
  setRate(rateHz: number): void {
    this.turnsPerFrame.set(rateHz / this.sampleRateHz);
  }

  /** Writes the next `frames` values. */
  fill(values: Float64Array, frames: number): void {
    const rate = this.turnsPerFrame;
    const { shape } = this;
    const square = shape === 'square';
    const straight = shape === 'triangle';
    const edgeFrames = SQUARE_EDGE_SECONDS * this.sampleRateHz;
    let phase = this.phase;
    for (let i = 0; i < frames; i++) {
      if (rate.moving) rate.advance();
      let t = 1 - 4 * Math.abs(phase - 0.5);
      if (square) {
        const edgeReach = Math.min(1, 2 * rate.value * edgeFrames);
        t = Math.abs(t) < edgeReach ? t / edgeReach : Math.sign(t);
      }
      const t2 = t * t;
      values[i] = straight ? t : t * (T1 + t2 * (T3 + t2 * (T5 + t2 * (T7 + t2 * (T9 + t2 * T11)))));
      phase += rate.value;
      if (phase >= 1) phase -= 1;
    }
    this.phase = phase;
  }
}
