// A comb of notches that sweeps like a passing jet: y = x + gain·x(t - depth·|sin(2π·rate·t)|).
// Feedback returns the delayed signal to the line one frame later, since the delay itself reaches zero.
import { NOTE_CONTROL } from '../../../shared/tempo';
import { clear } from '../../dsp/blocks';
import { ringSeconds } from '../../dsp/decay';
import { DelayLine } from '../../dsp/delay-line';
import { Lfo } from '../../dsp/lfo';
import { Smoother } from '../../dsp/smoother';
import {
  defineControls,
  defineEffect,
  MAX_BLOCK_FRAMES,
  type MonoProcessor,
  type Setup,
  type ValuesOf,
} from '../define';
import { DELAY_GLIDE_MS, rateControl } from './controls';

const params = defineControls({
  depth: {
    label: 'Depth',
    help: 'The longest delay; more sweeps lower.',
    unit: 'ms',
    min: 1,
    max: 10,
    default: 3,
  },
  rate: rateControl('Cycles a second; each sweeps down and up twice.', 0, 3, 1),
  gain: {
    label: 'Gain',
    help: 'The level of the delayed copy; below 0 it sounds hollow.',
    min: -1,
    max: 1,
    default: 1,
  },
  feedback: { label: 'Feedback', help: 'Sharpens the comb until it rings.', min: -0.9, max: 0.9, default: 0 },
  shape: {
    label: 'Shape',
    help: 'Rectified bounces off the top of the sweep, sine lingers there, and triangle moves evenly.',
    choices: ['rectified', 'sine', 'triangle'],
    default: 'rectified',
  },
  note: NOTE_CONTROL,
});
type Values = ValuesOf<typeof params>;

const delays = new Float64Array(MAX_BLOCK_FRAMES);

class Flanger implements MonoProcessor<Values> {
  readonly latencyFrames = 0;
  tailSeconds = 0;
  private readonly sampleRateHz: number;
  private readonly line: DelayLine;
  private readonly lfo: Lfo;
  private readonly depthFrames: Smoother;
  private readonly gain: Smoother;
  private readonly feedback: Smoother;
  private shape: Values['shape'];
  private delayed = 0;

  constructor(setup: Setup, values: Values) {
    const { sampleRateHz } = setup;
    this.sampleRateHz = sampleRateHz;
    this.line = new DelayLine(setup, (params.depth.max * sampleRateHz) / 1000);
    this.lfo = new Lfo(sampleRateHz);
    this.depthFrames = new Smoother(sampleRateHz, DELAY_GLIDE_MS);
    this.gain = new Smoother(sampleRateHz);
    this.feedback = new Smoother(sampleRateHz);
    this.shape = values.shape;
  }

  update(values: Values): void {
    if (values.shape !== this.shape) {
      // The delay jumps while the engine has the effect faded out. Feedback would carry the step past the fade.
      clear(this.line.buffer, this.line.buffer.length);
      this.delayed = 0;
      this.shape = values.shape;
    }
    this.lfo.shape = values.shape === 'triangle' ? 'triangle' : 'sine';
    this.lfo.setRate(values.rate);
    this.depthFrames.set((values.depth * this.sampleRateHz) / 1000);
    this.gain.set(values.gain);
    this.feedback.set(values.feedback);
    // The loop and its interpolation add three frames to the delay.
    this.tailSeconds = ringSeconds(values.depth / 1000 + 3 / this.sampleRateHz, values.feedback);
  }

  process(samples: Float32Array, frames: number): void {
    const { line, depthFrames, gain, feedback } = this;
    const squared = this.shape === 'sine';
    const feedsBack = feedback.moving || feedback.value !== 0;
    let { delayed } = this;
    this.lfo.fill(delays, frames);
    // Without feedback no frame waits for the one before, which is several times faster.
    if (!feedsBack) line.write(samples, frames);
    for (let i = 0; i < frames; i++) {
      const wave = delays[i];
      if (feedsBack) line.put(i, samples[i] + feedback.next() * delayed);
      delayed = line.at(i, depthFrames.next() * (squared ? wave * wave : Math.abs(wave)));
      samples[i] += gain.next() * delayed;
    }
    this.delayed = delayed;
    line.advance(frames);
  }
}

export const flanger = defineEffect({
  id: 'flanger',
  name: 'Flanger',
  category: 'modulation',
  summary: 'The sweep of a passing jet.',
  params,
  channels: 'each',
  create: (setup, values) => new Flanger(setup, values),
});
