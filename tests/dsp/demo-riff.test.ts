import { expect, test } from 'vitest';
import { synthesiseRiff } from '../../native-audio/dsp/demo-riff';
import { amplitudeAt, peakOf, rmsOf, toDb } from '../support/signals';

test.each([8000, 48_000])("the riff has a guitar's level, is in tune and has no seam at %i Hz", (rate) => {
  const riff = synthesiseRiff(rate);
  expect(riff).toHaveLength(8 * rate);
  expect(toDb(rmsOf(riff))).toBeCloseTo(-24.4, 0);
  expect(peakOf(riff)).toBeLessThan(0.7);

  const loneG4 = riff.subarray(3.03 * rate, 3.22 * rate);
  const at = (cents: number) => amplitudeAt(loneG4, 391.995 * 2 ** (cents / 1200), rate);
  expect(at(0)).toBeGreaterThan(Math.max(at(-2), at(2)));

  const firstAttack = riff.subarray(0, 0.02 * rate);
  const steps = firstAttack.subarray(1).map((sample, i) => sample - firstAttack[i]);
  expect(Math.abs(riff[0] - riff[riff.length - 1])).toBeLessThan(peakOf(steps));
});
