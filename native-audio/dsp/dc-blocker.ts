import { FLUSH_LEVEL } from './flush';

const DEFAULT_CUTOFF_HZ = 10;

/** A first-order high-pass far below the lowest string. */
export class DcBlocker {
  /** How long a step takes to fall by 100 dB. */
  readonly tailSeconds: number;
  private readonly pole: number;
  private offset = 0;

  constructor(sampleRateHz: number, cutoffHz: number = DEFAULT_CUTOFF_HZ) {
    this.pole = Math.exp((-2 * Math.PI * cutoffHz) / sampleRateHz);
    this.tailSeconds = Math.log(1e5) / (2 * Math.PI * cutoffHz);
  }

  process(samples: Float32Array, frames: number): void {
    const { pole } = this;
    let offset = this.offset;
    for (let i = 0; i < frames; i++) {
      const input = samples[i];
      const next = pole * offset + (1 - pole) * input;
      samples[i] = input - 0.5 * (offset + next);
      offset = next;
    }
    this.offset = Math.abs(offset) < FLUSH_LEVEL ? 0 : offset;
  }
}
