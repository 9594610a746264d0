import { bandOf, bandReachHz } from './band';
import { secondsOf, tailOf, type Segment } from './history';
import { fitLines, type LineFit, type LineGuess } from './lines';
import { LOBE_BINS } from './window';

/** Two lines half a hertz apart need about this long to show as two. */
const FIT_SECONDS = 1.4;
/** Just after the pluck a string glides too fast for the fit, so up to this much is left out. */
const ATTACK_SECONDS = 0.35;
const MAX_ATTACK_SHARE = 0.2;
/** The fit is read this long before its end, since it is least sure at its ends. */
const LAG_SECONDS = 0.4;
/** A fit that leaves more than this has met a turning peg, and a shorter one is tried. */
const POOR_RESIDUAL = 0.15;
const SHORT_FIT_SECONDS = 0.6;
/** With a neighbour close by, the search also begins this many bins to each side of the guess. */
const START_BINS = [-0.4, 0.4];
const MAX_NEIGHBOURS = 3;

export interface Separated {
  hz: number;
  amplitude: number;
  /** How much better the band fits with this partial than with its neighbours alone, in the units of a fit's cost. */
  gain: number;
}

function bestFit(segment: Segment, own: LineGuess, others: readonly LineGuess[]): Separated & LineFit {
  const seconds = secondsOf(segment);
  const distanceHz = ({ hz }: LineGuess): number => Math.abs(hz - own.hz);
  const neighbours = others
    .filter((other) => distanceHz(other) < bandReachHz(segment))
    .sort((first, second) => distanceHz(first) - distanceHz(second))
    .slice(0, MAX_NEIGHBOURS);
  const band = bandOf(segment, own.hz);
  const isTangled = neighbours.length > 0 && distanceHz(neighbours[0]) * seconds < LOBE_BINS;
  const fit = [0, ...(isTangled ? START_BINS : [])]
    .map((bins) => fitLines(band, [own, ...neighbours], own.hz + bins / seconds))
    .reduce((best, other) => (other.cost < best.cost ? other : best));
  const [{ hz, hzPerSecond, amplitude }] = fit.lines;
  return {
    ...fit,
    hz: hz + hzPerSecond * Math.max(0, seconds / 2 - LAG_SECONDS),
    amplitude,
    gain: neighbours.length > 0 ? fitLines(band, neighbours).cost - fit.cost : Infinity,
  };
}

/** Measures a partial that has others close by. `ringing` is the sound since the pluck. */
export function separate(ringing: Segment, own: LineGuess, others: readonly LineGuess[]): Separated {
  const age = secondsOf(ringing);
  const seconds = Math.min(FIT_SECONDS, age - Math.min(ATTACK_SECONDS, MAX_ATTACK_SHARE * age));
  const fit = bestFit(tailOf(ringing, seconds), own, others);
  if (fit.residual < POOR_RESIDUAL || seconds <= SHORT_FIT_SECONDS) return fit;
  const short = bestFit(tailOf(ringing, SHORT_FIT_SECONDS), own, others);
  return short.residual < fit.residual / 2 ? short : fit;
}
