import { FLUSH_LEVEL } from './flush';

/** The part of the way to its target that a one-pole filter with this time constant goes in one step. */
export function stepOf(timeMs: number, stepsPerSecond: number): number {
  return 1 - Math.exp(-1000 / (timeMs * stepsPerSecond));
}

/** Follows the size of a signal. Times are time constants, and an attack of 0 catches every peak. */
export class EnvelopeFollower {
  private readonly attackStep: number;
  private readonly releaseStep: number;
  private level = 0;

  constructor(sampleRateHz: number, attackMs: number, releaseMs: number) {
    this.attackStep = stepOf(attackMs, sampleRateHz);
    this.releaseStep = stepOf(releaseMs, sampleRateHz);
  }

  follow(samples: Float32Array, levels: Float32Array, frames: number): void {
    const { attackStep, releaseStep } = this;
    let level = this.level;
    for (let i = 0; i < frames; i++) {
      const rise = Math.abs(samples[i]) - level;
      level += (rise > 0 ? attackStep : releaseStep) * rise;
      levels[i] = level;
    }
    this.level = level < FLUSH_LEVEL ? 0 : level;
  }
}
