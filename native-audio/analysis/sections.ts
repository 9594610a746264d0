// What follows from a transfer function that is given as sections in series.
import type { Complex } from '../../shared/response';
import type { TransferSection } from '../effects/define';
import { rootsOf } from './roots';

const MAX_ROOT_COUNT = 2048;

/** A comb's polynomial is long, and nearly all zeros. */
function termsOf(polynomial: number[]): { delay: number; gain: number }[] {
  return polynomial.flatMap((gain, delay) => (gain === 0 ? [] : [{ delay, gain }]));
}

/** The complex gain at each frequency, in radians a frame. */
export function gainsAt(sections: TransferSection[], radians: number[]): Complex[] {
  const gains = radians.map(() => ({ re: 1, im: 0 }));
  const apply = (polynomial: number[], dividing: boolean): void => {
    const terms = termsOf(polynomial);
    gains.forEach((total, index) => {
      let [re, im] = [0, 0];
      for (const { delay, gain } of terms) {
        re += gain * Math.cos(delay * radians[index]);
        im -= gain * Math.sin(delay * radians[index]);
      }
      // A pole on the unit circle gives a very large gain, which JSON can hold, rather than an infinite one.
      const size = Math.max(re * re + im * im, Number.EPSILON ** 2);
      if (dividing) [re, im] = [re / size, -im / size];
      [total.re, total.im] = [total.re * re - total.im * im, total.re * im + total.im * re];
    });
  };
  for (const { b, a } of sections) {
    apply(b, false);
    apply(a, true);
  }
  return gains;
}

export function impulseOf(sections: TransferSection[], frames: number): Float64Array {
  let input = new Float64Array(frames);
  input[0] = 1;
  for (const { b, a } of sections) {
    const output = new Float64Array(frames);
    for (const { delay, gain } of termsOf(b))
      for (let n = delay; n < frames; n++) output[n] += gain * input[n - delay];
    const feedback = termsOf(a).slice(1);
    for (let n = 0; n < frames; n++) {
      for (const { delay, gain } of feedback) if (delay <= n) output[n] -= gain * output[n - delay];
      output[n] /= a[0];
    }
    input = output;
  }
  return input;
}

export function polesAndZeros(
  sections: TransferSection[],
): { poles: Complex[]; zeros: Complex[] } | undefined {
  const lengthOf = ({ b, a }: TransferSection): number => Math.max(b.length, a.length);
  if (sections.reduce((order, section) => order + lengthOf(section) - 1, 0) > MAX_ROOT_COUNT)
    return undefined;
  const rootsOfSide = (side: 'a' | 'b'): Complex[] =>
    sections.flatMap((section) =>
      rootsOf(Array.from({ length: lengthOf(section) }, (_, index) => section[side][index] ?? 0)),
    );
  return { poles: rootsOfSide('a'), zeros: rootsOfSide('b') };
}
