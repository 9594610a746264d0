import { centsBetween, centsToRatio } from '../../../shared/notes';
import { centsToHz } from './first-partial';
import { TOP_HZ } from './history';
import { peakNear, type Peak } from './peaks';

/** Where one of a string's partials should be, and how strong it could be. */
export interface ExpectedPartial {
  hz: number;
  errorHz: number;
  amplitude: number;
}

/** The bridge and the pickup's magnets move each real partial about this far from a stiff string's. */
export const STRAY_CENTS = 1.6;
/** Partial k of a stiff string is 866·B·k² cents sharp. These cover B from 0 to about 3e-4. */
export const STRETCH_CENTS = { mean: 0.06, deviation: 0.08 };
/** A pluck's partials fall as 1/k to 1/k². */
const ENVELOPE_SLOPE = 1.5;
const GATE_ERRORS = 3;
const MAX_PARTIALS = 24;

/**
 * Predicts all of a string's partials from those that no other string covers. Their sharpness is tracked as
 * offset + stretch·k² by a Kalman filter, which gives each string its own inharmonicity.
 */
export function expectPartials(
  first: Peak,
  peaks: readonly Peak[],
  isCovered: (hz: number) => boolean,
): ExpectedPartial[] {
  let [offset, stretch] = [0, STRETCH_CENTS.mean];
  let [offsetVariance, covariance, stretchVariance] = [STRAY_CENTS ** 2, 0, STRETCH_CENTS.deviation ** 2];
  const predict = (number: number): { hz: number; variance: number } => {
    const square = number * number - 1;
    return {
      hz: number * first.hz * centsToRatio(offset + Math.max(0, stretch) * square),
      variance:
        offsetVariance + 2 * square * covariance + square * square * stretchVariance + STRAY_CENTS ** 2,
    };
  };

  const count = Math.min(MAX_PARTIALS, Math.floor(TOP_HZ / first.hz));
  /** Undefined where another string covers the partial. */
  const amplitudes: (number | undefined)[] = [first.amplitude];
  for (let number = 2; number <= count; number++) {
    const { hz, variance } = predict(number);
    const peak = peakNear(peaks, hz, centsToHz(GATE_ERRORS * Math.sqrt(variance), hz));
    amplitudes.push(isCovered(hz) ? undefined : (peak?.amplitude ?? 0));
    if (!peak || isCovered(hz)) continue;
    const square = number * number - 1;
    const offsetGain = (offsetVariance + square * covariance) / variance;
    const stretchGain = (covariance + square * stretchVariance) / variance;
    const surprise = centsBetween(peak.hz, number * first.hz) - offset - stretch * square;
    offset += offsetGain * surprise;
    stretch += stretchGain * surprise;
    offsetVariance -= offsetGain * offsetGain * variance;
    covariance -= offsetGain * stretchGain * variance;
    stretchVariance -= stretchGain * stretchGain * variance;
  }

  return amplitudes.map((known, index) => {
    const { hz, variance } = index === 0 ? { hz: first.hz, variance: STRAY_CENTS ** 2 } : predict(index + 1);
    return {
      hz,
      errorHz: centsToHz(Math.sqrt(variance), hz),
      amplitude: known ?? envelopeAt(amplitudes, index),
    };
  });
}

/** A covered partial's likely amplitude: the most that its uncovered neighbours suggest. */
function envelopeAt(amplitudes: readonly (number | undefined)[], index: number): number {
  const below = amplitudes.findLastIndex((amplitude, at) => at < index && amplitude !== undefined);
  const above = amplitudes.findIndex((amplitude, at) => at > index && amplitude !== undefined);
  const from = (at: number): number => (amplitudes[at] ?? 0) * ((at + 1) / (index + 1)) ** ENVELOPE_SLOPE;
  return Math.max(from(below), above < 0 ? 0 : from(above));
}
