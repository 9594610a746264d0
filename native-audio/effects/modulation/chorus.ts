// One guitar sounds like two: each side adds a copy whose delay wanders, and so is a few cents out of tune.
// The sides sweep a quarter turn apart. In opposite phase they would be wider, but would cancel in mono.
import { NOTE_CONTROL } from '../../../shared/tempo';
import { DelayLine } from '../../dsp/delay-line';
import { Lfo } from '../../dsp/lfo';
import { Smoother } from '../../dsp/smoother';
import {
  defineControls,
  defineEffect,
  MAX_BLOCK_FRAMES,
  type StereoProcessor,
  type Setup,
  type ValuesOf,
} from '../define';
import { Blend } from './blend';
import { blendControl, DELAY_GLIDE_MS, depthControl, rateControl } from './controls';

const params = defineControls({
  rate: rateControl('Sweeps a second.', 0.05, 8, 0.8),
  depth: depthControl('How far the copy goes out of tune.', 0.4),
  mix: blendControl('Thickest at 0.5; at 1 only the copy is heard.', 0.5),
  delay: {
    label: 'Delay',
    help: 'Short is glassy, and long is like a double track.',
    unit: 'ms',
    min: 5,
    max: 30,
    default: 12,
  },
  note: NOTE_CONTROL,
});
type Values = ValuesOf<typeof params>;

/** Less than the shortest delay. */
const FULL_SWING_MS = 4;
const delays = new Float64Array(MAX_BLOCK_FRAMES);
const wet = new Float32Array(MAX_BLOCK_FRAMES);

class Voice {
  private readonly framesPerMs: number;
  private readonly line: DelayLine;
  private readonly lfo: Lfo;
  private readonly centerFrames: Smoother;
  private readonly swingFrames: Smoother;
  private readonly blend: Blend;

  constructor(setup: Setup, startTurns: number) {
    const { sampleRateHz } = setup;
    this.framesPerMs = sampleRateHz / 1000;
    this.line = new DelayLine(setup, (params.delay.max + FULL_SWING_MS) * this.framesPerMs);
    this.lfo = new Lfo(sampleRateHz, startTurns);
    this.centerFrames = new Smoother(sampleRateHz, DELAY_GLIDE_MS);
    this.swingFrames = new Smoother(sampleRateHz, DELAY_GLIDE_MS);
    this.blend = new Blend(sampleRateHz);
  }

  update(values: Values): void {
    this.lfo.setRate(values.rate);
    this.centerFrames.set(values.delay * this.framesPerMs);
    this.swingFrames.set(values.depth * FULL_SWING_MS * this.framesPerMs);
    this.blend.set(values.mix);
  }

  process(samples: Float32Array, frames: number): void {
    const { line, centerFrames, swingFrames } = this;
    this.lfo.fill(delays, frames);
    for (let i = 0; i < frames; i++) delays[i] = centerFrames.next() + swingFrames.next() * delays[i];
    line.write(samples, frames);
    line.sweep(wet, frames, delays);
    line.advance(frames);
    this.blend.process(samples, wet, frames);
  }
}

class Chorus implements StereoProcessor<Values> {
  readonly latencyFrames = 0;
  readonly tailSeconds = (params.delay.max + FULL_SWING_MS + 1) / 1000;
  private readonly left: Voice;
  private readonly right: Voice;

  constructor(setup: Setup) {
    this.left = new Voice(setup, 0);
    this.right = new Voice(setup, 0.25);
  }

  update(values: Values): void {
    this.left.update(values);
    this.right.update(values);
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    this.left.process(left, frames);
    this.right.process(right, frames);
  }
}

export const chorus = defineEffect({
  id: 'chorus',
  name: 'Chorus',
  category: 'modulation',
  summary: 'A wide, watery doubling.',
  params,
  channels: 'stereo',
  create: (setup) => new Chorus(setup),
});
