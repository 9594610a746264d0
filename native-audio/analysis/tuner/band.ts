import { secondsOf, type Segment } from './history';
import { LOBE_BINS, windowOf } from './window';

const POINTS = 20;
const MAX_FILTER_SECONDS = 0.3;
const MAX_FILTER_SHARE = 0.4;

/** A narrow band moved down to 0 Hz, as a few complex points with an RMS of 1. A sinusoid in it stays a sinusoid. */
export interface Band {
  centreHz: number;
  /** Seconds from the middle of the segment. */
  times: Float64Array;
  real: Float64Array;
  imaginary: Float64Array;
  /** The amplitude that 1 stands for. */
  scale: number;
}

const filterSecondsOf = (segment: Segment): number =>
  Math.min(MAX_FILTER_SECONDS, MAX_FILTER_SHARE * secondsOf(segment));

/** How far from its centre a band of this segment lets partials in. */
export function bandReachHz(segment: Segment): number {
  return LOBE_BINS / filterSecondsOf(segment);
}

export function bandOf(segment: Segment, centreHz: number): Band {
  const { samples, rateHz } = segment;
  const window = windowOf(Math.round(filterSecondsOf(segment) * rateHz));
  const angle = (2 * Math.PI * centreHz) / rateHz;
  const stepCos = Math.cos(angle);
  const stepSin = -Math.sin(angle);
  const tapsRe = new Float64Array(window.length);
  const tapsIm = new Float64Array(window.length);
  for (let i = 0, cos = 1, sin = 0; i < window.length; i++) {
    tapsRe[i] = window[i] * cos;
    tapsIm[i] = window[i] * sin;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = nextCos;
  }

  const [times, real, imaginary] = Array.from({ length: 3 }, () => new Float64Array(POINTS));
  const span = samples.length - window.length;
  let power = Number.MIN_VALUE;
  for (let point = 0; point < POINTS; point++) {
    const start = Math.round((point * span) / (POINTS - 1));
    let re = 0;
    let im = 0;
    for (let i = 0; i < window.length; i++) {
      re += samples[start + i] * tapsRe[i];
      im += samples[start + i] * tapsIm[i];
    }
    times[point] = (start - span / 2) / rateHz;
    real[point] = re * Math.cos(angle * start) + im * Math.sin(angle * start);
    imaginary[point] = im * Math.cos(angle * start) - re * Math.sin(angle * start);
    power += (re * re + im * im) / POINTS;
  }
  const scale = Math.sqrt(power);
  return {
    centreHz,
    times,
    real: real.map((value) => value / scale),
    imaginary: imaginary.map((value) => value / scale),
    scale,
  };
}
