import { Smoother } from '../../dsp/smoother';

/** Crossfades at constant power, for a wet signal that is as often out of phase with the dry one as in it. */
export class Blend {
  private readonly dryGain: Smoother;
  private readonly wetGain: Smoother;

  constructor(sampleRateHz: number) {
    this.dryGain = new Smoother(sampleRateHz);
    this.wetGain = new Smoother(sampleRateHz);
  }

  set(mix: number): void {
    this.dryGain.set(Math.sqrt(1 - mix));
    this.wetGain.set(Math.sqrt(mix));
  }

  process(dry: Float32Array, wet: Float32Array, frames: number): void {
    const { dryGain, wetGain } = this;
    for (let i = 0; i < frames; i++) dry[i] = dryGain.next() * dry[i] + wetGain.next() * wet[i];
  }
}
