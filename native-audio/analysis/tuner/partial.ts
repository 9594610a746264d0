import { secondsOf, type Segment } from './history';
import { windowOf } from './window';

/** One partial, as it is at the middle of the segment in which it was measured. */
export interface Partial {
  hz: number;
  amplitude: number;
  phaseTurns: number;
  /** In nepers a second; positive while it dies away. */
  decay: number;
}

/** The variance of time under the window, for a length of 1. */
const WINDOW_VARIANCE = 1 / 4 - 20 / (9 * Math.PI ** 2);
const MAX_STEPS = 6;
const MAX_STEP_BINS = 0.6;
/** Newton's method squares the error, so after a step this small a millionth of a bin is left. */
const SETTLED_BINS = 0.002;

/** Finds the spectrum's maximum nearest to `nearHz` by Newton's method, free of any bin grid. */
export function measurePartial(segment: Segment, nearHz: number, maxSteps = MAX_STEPS): Partial {
  const { samples, rateHz } = segment;
  const { length } = samples;
  const seconds = secondsOf(segment);
  const window = windowOf(length);
  const middle = (length - 1) / 2;
  for (let hz = nearHz, steps = 1; ; steps++) {
    // The transform, and its first two moments in time.
    let [re0, im0, re1, im1, re2, im2] = [0, 0, 0, 0, 0, 0];
    const angle = (2 * Math.PI * hz) / rateHz;
    const stepCos = Math.cos(angle);
    const stepSin = -Math.sin(angle);
    let cos = Math.cos(angle * middle);
    let sin = Math.sin(angle * middle);
    for (let i = 0; i < length; i++) {
      const time = (i - middle) / length;
      const re = samples[i] * window[i] * cos;
      const im = samples[i] * window[i] * sin;
      re0 += re;
      im0 += im;
      re1 += time * re;
      im1 += time * im;
      re2 += time * time * re;
      im2 += time * time * im;
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
    const power = re0 * re0 + im0 * im0 + Number.MIN_VALUE;
    const slope = re0 * im1 - im0 * re1;
    const bend = re0 * re2 + im0 * im2 - re1 * re1 - im1 * im1;
    const newtonBins = bend > 0 ? slope / (2 * Math.PI * bend) : Math.sign(slope);
    const bins = Math.max(-MAX_STEP_BINS, Math.min(MAX_STEP_BINS, newtonBins));
    hz += bins / seconds;
    if (Math.abs(bins) < SETTLED_BINS || steps >= maxSteps) {
      const decay = -(re0 * re1 + im0 * im1) / (power * WINDOW_VARIANCE * seconds);
      return { hz, amplitude: Math.sqrt(power), phaseTurns: Math.atan2(im0, re0) / (2 * Math.PI), decay };
    }
  }
}
