import type { DelayLine } from './delay-line';

const CROSSFADE_MS = 30;
const UNSET = -1;

/** Reads a delay line at a whole delay, and crossfades to a new one: no click and no bend in pitch. */
export class DelayTap {
  private fromFrames = UNSET;
  private toFrames = UNSET;
  private wantedFrames = UNSET;
  private fadedFrames = 0;
  private readonly fadeFrames: number;

  constructor(
    private readonly line: DelayLine,
    sampleRateHz: number,
  ) {
    this.fadeFrames = Math.ceil((sampleRateHz * CROSSFADE_MS) / 1000) | 0;
  }

  /** The longest block that can be read before it is written. */
  get shortestFrames(): number {
    return Math.min(this.fromFrames, this.toFrames, this.wantedFrames);
  }

  /** Rounds to whole frames. The first delay holds at once. */
  set(delayFrames: number): void {
    this.wantedFrames = Math.round(delayFrames) | 0;
    if (this.fromFrames === UNSET) this.fromFrames = this.toFrames = this.wantedFrames;
  }

  read(output: Float32Array, frames: number): void {
    if (this.fromFrames === this.toFrames && this.toFrames === this.wantedFrames) {
      this.line.read(output, frames, this.toFrames);
      return;
    }
    const { buffer, mask, position } = this.line;
    for (let i = 0; i < frames; i++) {
      if (this.fadedFrames === 0) this.toFrames = this.wantedFrames;
      const from = buffer[(position + i - this.fromFrames) & mask];
      const to = buffer[(position + i - this.toFrames) & mask];
      if (this.fromFrames !== this.toFrames) this.fadedFrames++;
      const part = this.fadedFrames / this.fadeFrames;
      output[i] = from + (to - from) * part * part * (3 - 2 * part);
      if (this.fadedFrames < this.fadeFrames) continue;
      this.fadedFrames = 0;
      this.fromFrames = this.toFrames;
    }
  }
}
