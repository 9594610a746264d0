// The pitch wavers, with no dry signal: y = x(t - A·(1 + sin(2π·rate·t))). The pitch moves by the delay's slope,
// 2π·rate·A, so A is worked out from the depth in cents, which then holds at every rate.
import { NOTE_CONTROL } from '../../../shared/tempo';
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
  rate: rateControl('Wobbles a second.', 0.5, 15, 5),
  depth: {
    label: 'Depth',
    help: 'How far the pitch bends each way.',
    unit: 'cents',
    min: 0,
    max: 100,
    default: 25,
  },
  note: NOTE_CONTROL,
});
type Values = ValuesOf<typeof params>;

const delays = new Float64Array(MAX_BLOCK_FRAMES);

function swingSeconds(cents: number, rateHz: number): number {
  return Math.tanh((Math.LN2 * cents) / 1200) / (2 * Math.PI * rateHz);
}

class Vibrato implements MonoProcessor<Values> {
  latencyFrames = 0;
  tailSeconds = 0;
  private readonly sampleRateHz: number;
  private readonly line: DelayLine;
  private readonly lfo: Lfo;
  private readonly swingFrames: Smoother;

  constructor(setup: Setup) {
    const { sampleRateHz } = setup;
    this.sampleRateHz = sampleRateHz;
    this.line = new DelayLine(setup, 2 * swingSeconds(params.depth.max, params.rate.min) * sampleRateHz);
    this.lfo = new Lfo(sampleRateHz, 0, DELAY_GLIDE_MS);
    this.swingFrames = new Smoother(sampleRateHz, DELAY_GLIDE_MS);
  }

  update(values: Values): void {
    const seconds = swingSeconds(values.depth, values.rate);
    this.lfo.setRate(values.rate);
    this.swingFrames.set(seconds * this.sampleRateHz);
    this.latencyFrames = Math.round(seconds * this.sampleRateHz);
    this.tailSeconds = 2 * seconds;
  }

  process(samples: Float32Array, frames: number): void {
    const { line, swingFrames } = this;
    this.lfo.fill(delays, frames);
    for (let i = 0; i < frames; i++) delays[i] = swingFrames.next() * (1 + delays[i]);
    line.write(samples, frames);
    line.sweep(samples, frames, delays);
    line.advance(frames);
  }
}

export const vibrato = defineEffect({
  id: 'vibrato',
  name: 'Vibrato',
  category: 'modulation',
  summary: 'A waver in pitch, like a hand on the tremolo arm.',
  params,
  channels: 'each',
  create: (setup) => new Vibrato(setup),
});
