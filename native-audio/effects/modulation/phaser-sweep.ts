import { HIGHEST_FREQUENCY_RATIO } from '../../dsp/biquad';
import { Lfo } from '../../dsp/lfo';
import { Smoother } from '../../dsp/smoother';
import { MAX_BLOCK_FRAMES } from '../define';

const FULL_DEPTH_OCTAVES = 2;
/** The coefficient is worked out this often, and moves in a straight line between. */
const CONTROL_RATE_HZ = 2000;
const SWEEP_GLIDE_MS = 15;
const wave = new Float64Array(MAX_BLOCK_FRAMES);

/** The `a` of a stage that shifts by a quarter turn at this part of the sample rate. */
export function coefficientAt(frequencyRatio: number): number {
  return Math.tan(Math.PI * (0.25 - Math.min(HIGHEST_FREQUENCY_RATIO, frequencyRatio)));
}

/** The phaser's all-pass coefficient, as its frequency swings evenly in octaves about a centre. */
export class PhaserSweep {
  /** The size of the coefficient at whichever end of the sweep rings longest. */
  slowestPole = 0;
  private readonly stepFrames: number;
  private readonly lfo: Lfo;
  private readonly logCenter: Smoother;
  private readonly logReach: Smoother;
  private coefficient = Number.NaN;
  private slope = 0;
  private framesToStep = 0;

  constructor(private readonly sampleRateHz: number) {
    this.stepFrames = Math.round(sampleRateHz / CONTROL_RATE_HZ) | 0;
    const stepRateHz = sampleRateHz / this.stepFrames;
    this.lfo = new Lfo(stepRateHz);
    this.logCenter = new Smoother(stepRateHz, SWEEP_GLIDE_MS);
    this.logReach = new Smoother(stepRateHz, SWEEP_GLIDE_MS);
  }

  update(values: { center: number; depth: number; rate: number }): void {
    const centerRatio = values.center / this.sampleRateHz;
    const logReach = Math.LN2 * FULL_DEPTH_OCTAVES * values.depth;
    if (Number.isNaN(this.coefficient)) this.coefficient = coefficientAt(centerRatio);
    this.lfo.setRate(values.rate);
    this.logCenter.set(Math.log(centerRatio));
    this.logReach.set(logReach);
    const lowest = coefficientAt(centerRatio / Math.exp(logReach));
    this.slowestPole = Math.max(lowest, -coefficientAt(centerRatio * Math.exp(logReach)));
  }

  fill(coefficients: Float64Array, frames: number): void {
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
