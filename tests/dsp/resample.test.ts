import { expect, test } from 'vitest';
import { resample } from '../../native-audio/dsp/resample';
import { errorDb, noise, peakOf, sine, toDb } from '../support/signals';

const inner = (samples: Float32Array) => samples.subarray(samples.length / 4, samples.length / 2);

test.each([
  [44_100, 48_000],
  [48_000, 44_100],
  [8000, 192_000],
  [192_000, 11_025],
  [44_101, 48_000],
])('a sine at %i Hz becomes the same sine at %i Hz', (fromHz, toHz) => {
  for (const part of [0.01, 0.45]) {
    const hz = part * Math.min(fromHz, toHz);
    const output = resample(sine(hz, 0.08, 0.5, fromHz), fromHz, toHz);
    const expected = sine(hz, output.length / toHz, 0.5, toHz);
    expect(Math.abs(output.length - 0.08 * toHz)).toBeLessThanOrEqual(1);
    expect(errorDb(inner(output), inner(expected))).toBeLessThan(-95);
  }
});

test.each([22_060, 23_000, 40_000])('%i Hz does not alias at 44.1 kHz', (hz) => {
  expect(toDb(peakOf(inner(resample(sine(hz, 0.05, 1, 96_000), 96_000, 44_100))))).toBeLessThan(-100);
});

test('equal rates and empty input pass through', () => {
  expect(resample(noise(50), 48_000, 48_000)).toEqual(noise(50));
  expect(resample(new Float32Array(0), 44_100, 48_000)).toHaveLength(0);
});
