import { describe, expect, test } from 'vitest';
import { render } from '../support/rig';
import { amplitudeAt, errorDb, impulse, noise, peakOf, sine } from '../support/signals';

describe('delay', () => {
  test.each([
    ['delay', 48_000, 14_400, 0.5, 0.25],
    ['delay time=130 feedback=0.3 mix=0.35', 44_100, 5733, 0.3, 0.35],
    ['delay time=1 feedback=0.9 mix=1', 8000, 8, 0.9, 1],
  ])('%s computes its definition at %i Hz', async (chain, sampleRateHz, frames, feedback, mix) => {
    const x = noise(sampleRateHz);
    const d = new Float64Array(x.length);
    for (let n = frames; n < x.length; n++) d[n] = x[n - frames] + feedback * d[n - frames];
    const { left, right } = await render(chain, x, { sampleRateHz });
    expect(
      errorDb(
        left,
        d.map((echo, n) => x[n] + mix * echo),
      ),
    ).toBeLessThan(-120);
    expect(errorDb(right, left)).toBe(-Infinity);
  });

  test('ping-pong alternates the repeats between the sides', async () => {
    const { left, right } = await render('delay time=10 mix=1 mode=ping-pong', impulse(2000));
    expect([480, 960, 1440, 1920].map((n) => [left[n], right[n]])).toEqual([
      [1, 0],
      [0, 0.5],
      [0.25, 0],
      [0, 0.125],
    ]);
  });

  test('tone darkens each repeat more than the last', async () => {
    const burst = new Float32Array(14_400);
    burst.set(sine(2400, 0.1));
    const { left } = await render('delay time=100 feedback=1 mix=1 tone=0.5', burst);
    expect(amplitudeAt(left.subarray(4800, 9600), 2400) / 0.25).toBeCloseTo(Math.SQRT1_2, 1);
    expect(amplitudeAt(left.subarray(9600), 2400) / 0.25).toBeCloseTo(0.5, 1);
  });

  test('a dotted eighth at 100 beats a minute is 450 ms', async () => {
    const { left } = await render('delay note=1/8d', impulse(24_000), { tempoBpm: 100 });
    expect(left[21_600]).toBe(0.25);
    expect(peakOf(left.subarray(1, 21_600))).toBe(0);
  });
});
