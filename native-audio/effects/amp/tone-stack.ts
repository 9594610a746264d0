// The passive treble, bass and middle network of most guitar amplifiers, solved as a circuit:
//
//   in ─ source ─┬─ C treble ───────── treble pot ─ (wiper: out)
//                └─ slope ─┬─ C bass ───┤
//                          │           bass pot
//                          └─ C middle ─ (wiper) middle pot ─ ground
//
// With one loop current through each capacitor, (R + 1/sC)·i = in. The eigenvectors of √C·R·√C uncouple the
// loops, and leave a sum of three first-order high-passes. Every knob moves all three.

export interface ToneCircuit {
  sourceOhms: number;
  slopeOhms: number;
  /** Both in the order treble, bass, middle. */
  potOhms: readonly [number, number, number];
  farads: readonly [number, number, number];
}

export const MODES = 3;
/** What is left of the bass pot at its stop. */
export const POT_END_OHMS = 500;
/** Jacobi's method converges quadratically, and reaches full precision in this many. */
const SWEEPS = 4;

/** A logarithmic pot has a tenth of its resistance at half travel. */
export function audioTaper(position: number): number {
  return (81 ** position - 1) / 80;
}

/** H(s) = Σ weights[k]·sτ/(1 + sτ), with τ = seconds[k] from the shortest to the longest. */
export class ToneStack {
  readonly seconds = new Float64Array(MODES);
  readonly weights = new Float64Array(MODES);
  private readonly matrix = new Float64Array(MODES * MODES);
  /** How the input drives each loop, and what each loop's current adds to the output. */
  private readonly feeds = new Float64Array(MODES);
  private readonly taps = new Float64Array(MODES);

  constructor(private readonly circuit: ToneCircuit) {}

  /** Takes the knobs from 0 to 10. */
  solve(knobs: { bass: number; middle: number; treble: number }): void {
    const { matrix, feeds, taps } = this;
    const { sourceOhms, slopeOhms, potOhms, farads } = this.circuit;
    const belowMiddle = (potOhms[2] * knobs.middle) / 10;
    const belowTreble = POT_END_OHMS + potOhms[1] * audioTaper(knobs.bass / 10) + potOhms[2];
    taps[0] = belowTreble + (potOhms[0] * knobs.treble) / 10;
    taps[1] = belowTreble;
    taps[2] = belowMiddle;
    for (let loop = 0; loop < MODES; loop++) {
      feeds[loop] = Math.sqrt(farads[loop]);
      taps[loop] *= feeds[loop];
      for (let other = 0; other <= loop; other++) {
        const toGround = loop === 2 ? belowMiddle : belowTreble;
        const shared = sourceOhms + toGround + (loop === 0 ? potOhms[0] : 0) + (other > 0 ? slopeOhms : 0);
        matrix[MODES * loop + other] = matrix[MODES * other + loop] = shared * feeds[loop] * feeds[other];
      }
    }
    for (let turn = 0; turn < SWEEPS * MODES; turn++)
      this.uncouple(turn % MODES === 2 ? 1 : 0, turn % MODES === 0 ? 1 : 2);
    for (let mode = 0; mode < MODES; mode++) {
      this.seconds[mode] = matrix[(MODES + 1) * mode];
      this.weights[mode] = (feeds[mode] * taps[mode]) / this.seconds[mode];
    }
  }

  /** Rotates two loops until they share nothing, leaving the shorter time constant in the first. */
  private uncouple(first: number, second: number): void {
    const { matrix } = this;
    const gap = matrix[(MODES + 1) * second] - matrix[(MODES + 1) * first];
    const angle = Math.atan2(2 * matrix[MODES * first + second], gap) / 2;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    for (let k = 0; k < MODES; k++) rotate(matrix, MODES * k + first, MODES * k + second, cos, sin);
    for (let k = 0; k < MODES; k++) rotate(matrix, MODES * first + k, MODES * second + k, cos, sin);
    rotate(this.feeds, first, second, cos, sin);
    rotate(this.taps, first, second, cos, sin);
  }
}

function rotate(values: Float64Array, first: number, second: number, cos: number, sin: number): void {
  const rotated = cos * values[first] - sin * values[second];
  values[second] = sin * values[first] + cos * values[second];
  values[first] = rotated;
}
