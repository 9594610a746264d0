// A few broad notches that sweep: first-order all-passes (z⁻¹ - a)/(1 - a·z⁻¹) in series, blended with x.
// Each stage is a lattice that only rotates its input and state, so no sweep can pump energy into it, and the
// feedback is solved without a frame's delay, so it sounds the same at every rate.
import { NOTE_CONTROL } from '../../../shared/tempo';
import { HIGHEST_FREQUENCY_RATIO } from '../../dsp/biquad';
import { ControlSignal } from '../../dsp/control-signal';
import { ringSeconds } from '../../dsp/decay';
import { flushed } from '../../dsp/delay-line';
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
import { blendControl, depthControl, rateControl } from './controls';
import { phaserSections } from './phaser-sections';

const params = defineControls({
  stages: {
    label: 'Stages',
    help: 'Every two stages make a notch.',
    min: 2,
    max: 32,
    step: 2,
    default: 4,
    change: 'dip',
  },
  center: {
    label: 'Center',
    help: 'The middle of the sweep.',
    unit: 'Hz',
    min: 50,
    max: 10_000,
    default: 800,
    taper: 'log',
  },
  depth: depthControl('The width of the sweep; 1 is two octaves each way.', 0.6),
  rate: rateControl('Sweeps a second.', 0, 10, 0.5),
  feedback: {
    label: 'Feedback',
    help: 'Raises vocal peaks between the notches.',
    min: -0.95,
    max: 0.95,
    default: 0,
  },
  mix: blendControl('The notches are deepest at 0.5.', 0.5),
  note: NOTE_CONTROL,
});
type Values = ValuesOf<typeof params>;

const FULL_DEPTH_OCTAVES = 2;
/** The coefficient is worked out this often, and moves in a straight line between. */
const CONTROL_RATE_HZ = 2000;
const SWEEP_GLIDE_MS = 15;
/** A lone stage takes about this many of its longest delays to ring out. */
const STAGE_RING = 6;
const [coefficients, wave] = Array.from({ length: 2 }, () => new Float64Array(MAX_BLOCK_FRAMES));

/** The `a` of a stage that shifts by a quarter turn at this part of the sample rate. */
function coefficientAt(frequencyRatio: number): number {
  return Math.tan(Math.PI * (0.25 - Math.min(HIGHEST_FREQUENCY_RATIO, frequencyRatio)));
}

class Phaser implements MonoProcessor<Values> {
  readonly latencyFrames = 0;
  tailSeconds = 0;
  private readonly sampleRateHz: number;
  private readonly stepFrames: number;
  private readonly lfo: Lfo;
  private readonly logCenter: Smoother;
  private readonly logReach: Smoother;
  private readonly feedback: ControlSignal;
  private readonly mix: ControlSignal;
  private readonly states = new Float64Array(params.stages.max);
  private stages = 0;
  private coefficient = Number.NaN;
  private slope = 0;
  private framesToStep = 0;

  constructor(setup: Setup) {
    const { sampleRateHz } = setup;
    this.sampleRateHz = sampleRateHz;
    this.stepFrames = Math.round(sampleRateHz / CONTROL_RATE_HZ) | 0;
    const stepRateHz = sampleRateHz / this.stepFrames;
    this.lfo = new Lfo(stepRateHz);
    this.logCenter = new Smoother(stepRateHz, SWEEP_GLIDE_MS);
    this.logReach = new Smoother(stepRateHz, SWEEP_GLIDE_MS);
    this.feedback = new ControlSignal(setup);
    this.mix = new ControlSignal(setup);
  }

  update(values: Values): void {
    if (values.stages !== this.stages) this.states.fill(0);
    this.stages = values.stages | 0;
    const centerRatio = values.center / this.sampleRateHz;
    const logReach = Math.LN2 * FULL_DEPTH_OCTAVES * values.depth;
    if (Number.isNaN(this.coefficient)) this.coefficient = coefficientAt(centerRatio);
    this.lfo.setRate(values.rate);
    this.logCenter.set(Math.log(centerRatio));
    this.logReach.set(logReach);
    this.feedback.set(values.feedback);
    this.mix.set(values.mix);
    const lowest = coefficientAt(centerRatio / Math.exp(logReach));
    const pole = Math.max(lowest, -coefficientAt(centerRatio * Math.exp(logReach)));
    const stageSeconds = (1 + pole) / (1 - pole) / this.sampleRateHz;
    this.tailSeconds =
      ringSeconds(this.stages * stageSeconds, values.feedback) + 2 * STAGE_RING * stageSeconds;
  }

  process(samples: Float32Array, frames: number): void {
    const { states, stages } = this;
    const feedbacks = this.feedback.advance(frames);
    const mixes = this.mix.advance(frames);
    this.sweep(frames);
    for (let i = 0; i < frames; i++) {
      const a = coefficients[i];
      const c = Math.sqrt(1 - a * a);
      const dry = samples[i];
      let signal = dry;
      const amount = feedbacks[i];
      if (amount !== 0) {
        // The chain's output is through·input + c·stored, which gives its input.
        let through = 1;
        let stored = 0;
        for (let stage = 0; stage < stages; stage++) {
          through *= a;
          stored = states[stage] - a * stored;
        }
        signal = (dry + amount * c * stored) / (1 - amount * through);
      }
      for (let stage = 0; stage < stages; stage += 2) {
        const first = states[stage];
        const second = states[stage + 1];
        const between = c * first - a * signal;
        states[stage] = c * signal + a * first;
        states[stage + 1] = c * between + a * second;
        signal = c * second - a * between;
      }
      samples[i] = dry + mixes[i] * (signal - dry);
    }
    for (let stage = 0; stage < stages; stage++) states[stage] = flushed(states[stage]);
  }

  /** Fills `coefficients`. */
  private sweep(frames: number): void {
    const { stepFrames } = this;
    let { coefficient, slope, framesToStep } = this;
    this.lfo.fill(wave, ((frames - framesToStep + stepFrames - 1) / stepFrames) | 0);
    for (let i = 0, step = 0; i < frames; i++) {
      if (framesToStep === 0) {
        const frequencyRatio = Math.exp(this.logCenter.next() + this.logReach.next() * wave[step++]);
        // This is `coefficientAt`, written out because a call that V8 did not inline would allocate.
        const target = Math.tan(Math.PI * (0.25 - Math.min(HIGHEST_FREQUENCY_RATIO, frequencyRatio)));
        slope = (target - coefficient) / stepFrames;
        framesToStep = stepFrames;
      }
      framesToStep--;
      coefficients[i] = coefficient += slope;
    }
    this.coefficient = coefficient;
    this.slope = slope;
    this.framesToStep = framesToStep;
  }
}

export const phaser = defineEffect({
  id: 'phaser',
  name: 'Phaser',
  category: 'modulation',
  summary: 'A slow, chewy swirl of moving notches.',
  params,
  channels: 'each',
  transfer: ({ center, stages, feedback, mix }, sampleRateHz) =>
    phaserSections(coefficientAt(center / sampleRateHz), stages, feedback, mix),
  create: (setup) => new Phaser(setup),
});
