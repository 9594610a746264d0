// What the cabinet and the convolution reverb share: y = dry·x + wet·cuts(h ∗ x).
import { dbToGain } from '../../../shared/units';
import { Biquad, BUTTERWORTH_Q, HIGHEST_FREQUENCY_RATIO } from '../../dsp/biquad';
import { Convolution } from '../../dsp/convolution/convolution';
import type { Partitioning } from '../../dsp/convolution/partition';
import { Crossmix, type MixLaw } from '../../dsp/crossmix';
import { defineControls, MAX_BLOCK_FRAMES, type Setup, type StereoProcessor, type ValuesOf } from '../define';

export const RESPONSE_CONTROLS = defineControls({
  normalize: {
    label: 'Normalize',
    help: 'Plays a file as loud as the bypassed guitar. Off keeps its own level.',
    choices: ['on', 'off'],
    default: 'on',
    change: 'rebuild',
  },
  lowcut: {
    label: 'Low cut',
    help: 'Takes out boom below this. Off at the lowest setting.',
    unit: 'Hz',
    min: 20,
    max: 1000,
    default: 20,
    taper: 'log',
  },
  highcut: {
    label: 'High cut',
    help: 'Takes out fizz above this. Off at the highest setting.',
    unit: 'Hz',
    min: 1000,
    max: 20_000,
    default: 20_000,
    taper: 'log',
  },
  level: { label: 'Level', help: 'Volume of the response.', unit: 'dB', min: -24, max: 12, default: 0 },
});

type Values = ValuesOf<typeof RESPONSE_CONTROLS> & { readonly mix: number };

/** By then a filter that was turned off has glided to no effect at all. */
const CUT_SETTLE_SECONDS = 0.25;

/** A Butterworth cut on both sides, which costs nothing while it is off. */
class Cut {
  tailSeconds = 0;
  private readonly left: Biquad;
  private readonly right: Biquad;
  private on = false;
  private settlingFrames = 0;

  constructor(
    private readonly sampleRateHz: number,
    private readonly side: 'low' | 'high',
  ) {
    this.left = new Biquad(sampleRateHz);
    this.right = new Biquad(sampleRateHz);
  }

  update(values: Values): void {
    const isLow = this.side === 'low';
    const cutoffHz = isLow ? values.lowcut : values.highcut;
    this.on = isLow ? cutoffHz > RESPONSE_CONTROLS.lowcut.min : cutoffHz < RESPONSE_CONTROLS.highcut.max;
    const warp = Math.tan(Math.PI * Math.min(HIGHEST_FREQUENCY_RATIO, cutoffHz / this.sampleRateHz));
    const stopped = this.on ? 0 : 1;
    this.left.design(warp, BUTTERWORTH_Q, isLow ? stopped : 1, stopped, isLow ? 1 : stopped);
    this.right.design(warp, BUTTERWORTH_Q, isLow ? stopped : 1, stopped, isLow ? 1 : stopped);
    this.tailSeconds = this.on ? this.left.tailSeconds : 0;
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    if (this.on) this.settlingFrames = (CUT_SETTLE_SECONDS * this.sampleRateHz) | 0;
    if (this.settlingFrames <= 0) return;
    this.settlingFrames -= frames;
    this.left.process(left, frames);
    if (right !== left) this.right.process(right, frames);
  }
}

export class ResponsePlayer implements StereoProcessor<Values> {
  readonly latencyFrames = 0;
  tailSeconds = 0;
  private readonly responseSeconds: number;
  private readonly convolution: Convolution;
  private readonly lowCut: Cut;
  private readonly highCut: Cut;
  private readonly mix: Crossmix;
  private readonly wetLeft: Float32Array;
  private readonly wetRight: Float32Array;

  constructor(setup: Setup<Partitioning>, law: MixLaw) {
    this.responseSeconds = setup.info.responseFrames / setup.sampleRateHz;
    this.convolution = new Convolution(setup);
    this.lowCut = new Cut(setup.sampleRateHz, 'low');
    this.highCut = new Cut(setup.sampleRateHz, 'high');
    this.mix = new Crossmix(setup, law);
    this.wetLeft = setup.floats(MAX_BLOCK_FRAMES);
    this.wetRight = this.convolution.isStereo ? setup.floats(MAX_BLOCK_FRAMES) : this.wetLeft;
  }

  update(values: Values): void {
    this.mix.set(values.mix, dbToGain(values.level));
    this.lowCut.update(values);
    this.highCut.update(values);
    this.tailSeconds = this.responseSeconds + this.lowCut.tailSeconds + this.highCut.tailSeconds;
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    const { wetLeft, wetRight } = this;
    this.convolution.process(left, right, wetLeft, wetRight, frames);
    this.lowCut.process(wetLeft, wetRight, frames);
    this.highCut.process(wetLeft, wetRight, frames);
    this.mix.advance(frames);
    this.mix.blend(left, wetLeft, frames);
    this.mix.blend(right, wetRight, frames);
  }
}
