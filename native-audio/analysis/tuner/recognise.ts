import { centsBetween } from '../../../shared/notes';
import { centsToHz } from './first-partial';
import { strongestOf, type Peak } from './peaks';
import { REACH_CENTS } from './string-search';

/** Peaks are judged up to a fifth over the highest string. Above that, some string explains almost any. */
export const JUDGED_ABOVE_TOP_STRING = 1.45;
/** Peaks count fully from this part of the strongest (-20 dB), and less below. */
const FULL_WEIGHT_AT = 0.1;
/** A microphone may leave little of a low string's first partial (-40 dB). */
const PRESENT_AT = 0.01;
const MISSING_STRING_COST = 0.8;
const SEMITONE_OFF_COST = 0.7;
const PARTIAL_CENTS = 15;

/**
 * How badly a tuning fits a strum: its strings that are missing or far off, and the peaks that none of its strings
 * explains. `topHz` is the highest string of all the tunings compared.
 */
export function misfitOf(
  peaks: readonly Peak[],
  seconds: number,
  targetsHz: readonly number[],
  topHz: number,
): number {
  const judged = peaks.filter(({ hz }) => hz < JUDGED_ABOVE_TOP_STRING * topHz);
  const strongest = strongestOf(peaks);
  const stringsHz: number[] = [];
  let misfit = 0;
  for (const targetHz of targetsHz) {
    const costOf = (peak: Peak): number =>
      SEMITONE_OFF_COST * (centsBetween(peak.hz, targetHz) / 100) ** 2 +
      MISSING_STRING_COST * Math.max(0, 1 - peak.amplitude / (PRESENT_AT * strongest));
    const near = judged.filter(({ hz }) => Math.abs(centsBetween(hz, targetHz)) < REACH_CENTS);
    misfit += Math.min(MISSING_STRING_COST, ...near.map(costOf));
    if (near.length > 0)
      stringsHz.push(near.reduce((best, peak) => (costOf(peak) < costOf(best) ? peak : best)).hz);
  }
  for (const { hz, amplitude } of judged) {
    const withinHz = centsToHz(PARTIAL_CENTS, hz) + 1 / seconds;
    const explained = stringsHz.some(
      (stringHz) => Math.abs(hz - Math.round(hz / stringHz) * stringHz) < withinHz,
    );
    if (!explained) misfit += Math.min(1, amplitude / (FULL_WEIGHT_AT * strongest));
  }
  return misfit;
}
