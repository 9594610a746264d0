import type { Complex } from '../../shared/response';

const MAX_ROUNDS = 100;
const SETTLED = 1e-13;
/** Turns the first guesses off the real axis, which the iteration could not leave. */
const START_RADIANS = 0.4;

function circle(count: number, radius: number, firstRadians: number): Complex[] {
  return Array.from({ length: count }, (_, index) => {
    const radians = firstRadians + (2 * Math.PI * index) / count;
    return { re: radius * Math.cos(radians), im: radius * Math.sin(radians) };
  });
}

function quadraticRoots([a, b, c]: number[]): Complex[] {
  const discriminant = b * b - 4 * a * c;
  // A double root, such as a low-pass has at -1, must not be split by rounding.
  const root = Math.abs(discriminant) < 4 * Number.EPSILON * b * b ? 0 : Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return [root, -root].map((part) => ({ re: -b / (2 * a), im: part / (2 * a) }));
  const larger = -(b + (b < 0 ? -root : root)) / 2;
  return [larger / a, c / larger].map((re) => ({ re, im: 0 }));
}

function divide(top: Complex, bottom: Complex): Complex {
  const size = bottom.re ** 2 + bottom.im ** 2;
  return {
    re: (top.re * bottom.re + top.im * bottom.im) / size,
    im: (top.im * bottom.re - top.re * bottom.im) / size,
  };
}

/** p'(z)/p(z) by Horner's rule, or nothing where p(z) is zero to within rounding. */
function slopeOverValue(terms: number[], { re: x, im: y }: Complex): Complex | undefined {
  const size = Math.hypot(x, y);
  let [re, im, slopeRe, slopeIm, bound] = [0, 0, 0, 0, 0];
  for (let index = 0; index < terms.length; index++) {
    const nextSlopeRe = slopeRe * x - slopeIm * y + re;
    slopeIm = slopeRe * y + slopeIm * x + im;
    slopeRe = nextSlopeRe;
    const nextRe = re * x - im * y + terms[index];
    im = re * y + im * x;
    re = nextRe;
    bound = bound * size + Math.abs(terms[index]);
  }
  return Math.hypot(re, im) <= Number.EPSILON * bound
    ? undefined
    : divide({ re: slopeRe, im: slopeIm }, { re, im });
}

/** The same at any z. Outside the unit circle it goes by the reversed polynomial at 1/z, which cannot overflow. */
function logSlope(terms: number[], reversed: number[], z: Complex): Complex | undefined {
  if (Math.hypot(z.re, z.im) <= 1) return slopeOverValue(terms, z);
  const inner = slopeOverValue(reversed, divide({ re: 1, im: 0 }, z));
  if (!inner) return undefined;
  const { re, im } = divide(inner, z);
  return divide({ re: terms.length - 1 - re, im: -im }, z);
}

/** Aberth's method: Newton's for all roots at once, each pushed away from the others. */
function iteratedRoots(terms: number[], radius: number): Complex[] {
  const reversed = terms.toReversed();
  const roots = circle(terms.length - 1, radius, START_RADIANS);
  let unsettled = roots;
  for (let round = 0; round < MAX_ROUNDS && unsettled.length > 0; round++) {
    unsettled = unsettled.filter((root) => {
      const pull = logSlope(terms, reversed, root);
      if (!pull) return false;
      for (const other of roots) {
        if (other === root) continue;
        const re = root.re - other.re;
        const im = root.im - other.im;
        pull.re -= re / (re * re + im * im);
        pull.im += im / (re * re + im * im);
      }
      const step = divide({ re: 1, im: 0 }, pull);
      root.re -= step.re;
      root.im -= step.im;
      return Math.hypot(step.re, step.im) > SETTLED * Math.hypot(root.re, root.im);
    });
  }
  return roots;
}

/** The finite roots of terms[0]·zⁿ + terms[1]·zⁿ⁻¹ + … + terms[n]. Terms that are only rounding count as zero. */
export function rootsOf(allTerms: number[]): Complex[] {
  const largest = allTerms.reduce((most, term) => Math.max(most, Math.abs(term)), 0);
  const counts = (term: number): boolean => Math.abs(term) > 1e-14 * largest;
  if (largest === 0) return [];
  const end = allTerms.findLastIndex(counts) + 1;
  const terms = allTerms.slice(allTerms.findIndex(counts), end);
  const atOrigin = allTerms.slice(end).map(() => ({ re: 0, im: 0 }));
  const order = terms.length - 1;
  const ratio = terms[order] / terms[0];
  const radius = Math.abs(ratio) ** (1 / order);
  // Two terms, as in a comb, put the roots evenly round a circle.
  if (!terms.slice(1, -1).some(counts))
    return [...circle(order, radius, ratio > 0 ? Math.PI / order : 0), ...atOrigin];
  return [...(order === 2 ? quadraticRoots(terms) : iteratedRoots(terms, radius)), ...atOrigin];
}
