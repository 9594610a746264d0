// The phaser at rest is H = 1 - mix + mix·Aᴺ/(1 - feedback·Aᴺ), with A = (z⁻¹ - a)/(1 - a·z⁻¹). Multiplied out,
// a polynomial of order 32 would lose its roots to rounding, so it is factored in closed form instead.
import type { TransferSection } from '../define';

export function phaserSections(a: number, stages: number, feedback: number, mix: number): TransferSection[] {
  const zeros = factors(a, stages, 1 - mix, mix - feedback * (1 - mix));
  return factors(a, stages, 1, -feedback).map((poles, index) => ({
    b: zeros[index].map((term) => term / poles[0]),
    a: poles.map((term) => term / poles[0]),
  }));
}

/** The quadratics in z⁻¹ whose product is (direct + shifted·Aᴺ)·(1 - a·z⁻¹)ᴺ, for `direct` from 0 up. */
function factors(a: number, stages: number, direct: number, shifted: number): number[][] {
  const p = direct ** (1 / stages);
  const q = Math.abs(shifted) ** (1 / stages);
  /** (low + middle·A + high·A²)·(1 - a·z⁻¹)² */
  const quadratic = (low: number, middle: number, high: number): number[] => [
    low - middle * a + high * a * a,
    middle * (1 + a * a) - 2 * a * (low + high),
    high - middle * a + low * a * a,
  ];
  // The roots in A lie evenly round a circle, in conjugate pairs. A negative `shifted` makes one pair real.
  return Array.from({ length: stages / 2 }, (_, pair) => {
    if (shifted < 0 && pair === 0) return quadratic(p * p, 0, -q * q);
    const angle = (Math.PI * (2 * pair + (shifted < 0 ? 0 : 1))) / stages;
    return quadratic(p * p, -2 * p * q * Math.cos(angle), q * q);
  });
}
