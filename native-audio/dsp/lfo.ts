import { Smoother } from './smoother';

export type LfoShape = 'triangle' | 'sine' | 'square';

const SQUARE_EDGE_SECONDS = 0.008;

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
    if (this.shape === 'sine' && !this.turnsPerFrame.moving) return this.fillSteadySine(values, frames);
    const rate = this.turnsPerFrame;
    const straight = this.shape === 'triangle';
    const square = this.shape === 'square';
    const edgeFrames = SQUARE_EDGE_SECONDS * this.sampleRateHz;
    let phase = this.phase;
    for (let i = 0; i < frames; i++) {
      const step = rate.next();
      let wave = 1 - 4 * Math.abs(phase - 0.5);
      if (!straight) {
        const reach = square ? Math.min(1, 2 * step * edgeFrames) : 1;
        wave = Math.abs(wave) < reach ? Math.sin((0.5 * Math.PI * wave) / reach) : Math.sign(wave);
      }
      values[i] = wave;
      phase += step;
      if (phase >= 1) phase -= 1;
    }
    this.phase = phase;
  }

  /** By sin(x + h) = 2·cos(h)·sin(x) - sin(x - h), started afresh each block so that rounding cannot build up. */
  private fillSteadySine(values: Float64Array, frames: number): void {
    const step = this.turnsPerFrame.value;
    const bend = 2 * Math.cos(2 * Math.PI * step);
    let before = -Math.cos(2 * Math.PI * (this.phase - step));
    let now = -Math.cos(2 * Math.PI * this.phase);
    for (let i = 0; i < frames; i++) {
      values[i] = now;
      const after = bend * now - before;
      before = now;
      now = after;
    }
    const phase = this.phase + frames * step;
    this.phase = phase - Math.floor(phase);
  }
}
