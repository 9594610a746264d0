// Separates partials that lie too close for any window to part them. Each is a line A·exp(b·t + c·t²), with complex
// A, b and c: a sinusoid that decays and glides. The lines are fitted together by Levenberg-Marquardt, and where
// the sound leaves the fit open, what is known of strings decides.
import { centsToRatio } from '../../../shared/notes';
import type { Band } from './band';
import { solveSymmetric } from './solve';

/** What is known of a line beforehand. */
export interface LineGuess {
  hz: number;
  errorHz: number;
  /** Hum neither decays nor glides. */
  steady?: boolean;
}

export interface Line {
  /** At the middle of the band's segment. */
  hz: number;
  amplitude: number;
  hzPerSecond: number;
}

export interface LineFit {
  lines: Line[];
  /** Twice the negative log of the fit's probability, less a constant. */
  cost: number;
  /** The RMS of what the lines leave, as a part of the band's. */
  residual: number;
}

const [REAL, IMAGINARY, GROWTH, SPEED, BEND, GLIDE, TERMS] = [0, 1, 2, 3, 4, 5, 6];
const MAX_STEPS = 14;
const SETTLED_COST = 0.05;
/** A real partial is two, one for each plane of the string, so even a perfect fit leaves about this much. */
const MODEL_ERROR = 0.004;
/** What is left is smooth, so it counts as this many independent numbers, however many points there are. */
const INDEPENDENT_RESIDUALS = 8;
/** Means and standard deviations for a string's low partials. */
const GROWTH_PER_SECOND = { mean: -1, deviation: 0.8 };
const BEND_DEVIATION = 0.25;
const GLIDE_CENTS_PER_SECOND = { mean: -1, deviation: 1.5 };
const AMPLITUDE_DEVIATION = 1;
const STEADY_DEVIATION = 0.01;
const PER_CENT = centsToRatio(1) - 1;

class Problem {
  readonly means: Float64Array;
  readonly precisions: Float64Array;
  /** For each of A, b and c, the slope of its line at every point: real parts, then imaginary parts. */
  private readonly slopes: Float64Array;
  private readonly errors: Float64Array;
  meanSquare = 1;

  constructor(
    private readonly band: Band,
    guesses: readonly LineGuess[],
  ) {
    const size = TERMS * guesses.length;
    this.means = new Float64Array(size);
    this.precisions = new Float64Array(size);
    this.errors = new Float64Array(2 * band.times.length);
    this.slopes = new Float64Array(size * band.times.length);
    guesses.forEach(({ hz, errorHz, steady }, line) => {
      const set = (term: number, mean: number, deviation: number): void => {
        const fixed = steady && (term === GROWTH || term === BEND || term === GLIDE);
        this.means[TERMS * line + term] = fixed ? 0 : mean;
        this.precisions[TERMS * line + term] = 1 / (fixed ? STEADY_DEVIATION : deviation) ** 2;
      };
      const glidePerCent = Math.PI * hz * PER_CENT;
      set(REAL, 0, AMPLITUDE_DEVIATION);
      set(IMAGINARY, 0, AMPLITUDE_DEVIATION);
      set(GROWTH, GROWTH_PER_SECOND.mean, GROWTH_PER_SECOND.deviation);
      set(SPEED, 2 * Math.PI * (hz - band.centreHz), 2 * Math.PI * errorHz);
      set(BEND, 0, BEND_DEVIATION);
      set(GLIDE, GLIDE_CENTS_PER_SECOND.mean * glidePerCent, GLIDE_CENTS_PER_SECOND.deviation * glidePerCent);
    });
  }

  /** The cost of these terms. It leaves their errors and slopes for `linearise`. */
  evaluate(terms: Float64Array): number {
    const { errors, slopes, means, precisions } = this;
    const { times, real, imaginary } = this.band;
    const points = times.length;
    errors.set(real);
    errors.set(imaginary, points);
    for (let at = 0; at < terms.length; at += TERMS) {
      for (let point = 0; point < points; point++) {
        const time = times[point];
        const size = Math.exp((terms[at + GROWTH] + terms[at + BEND] * time) * time);
        const phase = (terms[at + SPEED] + terms[at + GLIDE] * time) * time;
        const unitRe = size * Math.cos(phase);
        const unitIm = size * Math.sin(phase);
        const lineRe = terms[at + REAL] * unitRe - terms[at + IMAGINARY] * unitIm;
        const lineIm = terms[at + REAL] * unitIm + terms[at + IMAGINARY] * unitRe;
        errors[point] -= lineRe;
        errors[points + point] -= lineIm;
        const index = at * points + point;
        slopes[index] = unitRe;
        slopes[index + points] = unitIm;
        slopes[index + 2 * points] = time * lineRe;
        slopes[index + 3 * points] = time * lineIm;
        slopes[index + 4 * points] = time * time * lineRe;
        slopes[index + 5 * points] = time * time * lineIm;
      }
    }
    let sum = 0;
    for (let i = 0; i < errors.length; i++) sum += errors[i] * errors[i];
    this.meanSquare = sum / points;
    let cost = INDEPENDENT_RESIDUALS * Math.log(this.meanSquare + MODEL_ERROR ** 2);
    for (let i = 0; i < terms.length; i++) cost += precisions[i] * (terms[i] - means[i]) ** 2;
    return cost;
  }

  /** The Gauss-Newton equations at the terms last evaluated. */
  linearise(terms: Float64Array, matrix: Float64Array, vector: Float64Array): void {
    const { errors, slopes, means, precisions } = this;
    const points = errors.length / 2;
    const size = terms.length;
    const weight = INDEPENDENT_RESIDUALS / (points * (this.meanSquare + MODEL_ERROR ** 2));
    // Each pair of terms is one complex number, so one complex product fills a block of four.
    for (let row = 0; row < size; row += 2) {
      for (let column = 0; column <= row + 2; column += 2) {
        const isVector = column > row;
        const other = isVector ? errors : slopes;
        let re = 0;
        let im = 0;
        for (let i = row * points, k = isVector ? 0 : column * points; i < (row + 1) * points; i++, k++) {
          re += slopes[i] * other[k] + slopes[i + points] * other[k + points];
          im += slopes[i] * other[k + points] - slopes[i + points] * other[k];
        }
        if (isVector) {
          vector[row] = weight * re;
          vector[row + 1] = weight * im;
        } else {
          matrix[row * size + column] = matrix[(row + 1) * size + column + 1] = weight * re;
          matrix[(row + 1) * size + column] = weight * im;
          matrix[row * size + column + 1] = -weight * im;
        }
      }
    }
    for (let row = 0; row < size; row++) {
      matrix[row * size + row] += precisions[row];
      vector[row] += precisions[row] * (means[row] - terms[row]);
    }
  }
}

/** Fits one line for each guess. The search begins with the first line at `startHz`, and finds the nearest best fit. */
export function fitLines(band: Band, guesses: readonly LineGuess[], startHz = guesses[0].hz): LineFit {
  const problem = new Problem(band, guesses);
  const terms = problem.means.slice();
  terms[SPEED] = 2 * Math.PI * (startHz - band.centreHz);
  const size = terms.length;
  const [matrix, damped] = [new Float64Array(size * size), new Float64Array(size * size)];
  const [vector, trial] = [new Float64Array(size), new Float64Array(size)];
  let cost = problem.evaluate(terms);
  let { meanSquare } = problem;
  problem.linearise(terms, matrix, vector);
  for (let step = 0, damping = 1e-3; step < MAX_STEPS; step++) {
    damped.set(matrix);
    trial.set(vector);
    for (let i = 0; i < size; i++) damped[i * size + i] *= 1 + damping;
    solveSymmetric(damped, trial);
    for (let i = 0; i < size; i++) trial[i] += terms[i];
    const gain = cost - problem.evaluate(trial);
    if (!(gain > 0)) {
      damping *= 10;
      continue;
    }
    terms.set(trial);
    cost -= gain;
    meanSquare = problem.meanSquare;
    if (gain < SETTLED_COST) break;
    damping /= 5;
    problem.linearise(terms, matrix, vector);
  }
  const lines = guesses.map((_, line) => {
    const term = terms.subarray(TERMS * line);
    return {
      hz: band.centreHz + term[SPEED] / (2 * Math.PI),
      amplitude: band.scale * Math.hypot(term[REAL], term[IMAGINARY]),
      hzPerSecond: term[GLIDE] / Math.PI,
    };
  });
  return { lines, cost, residual: Math.sqrt(meanSquare) };
}
