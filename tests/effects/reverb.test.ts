import { describe, expect, test } from 'vitest';
import { render } from '../support/rig';
import { errorDb, noise } from '../support/signals';

describe('room', () => {
  test.each([
    ['room', 48_000, 1, 0.35, 0.5],
    ['room size=2 feedback=0.6 mix=1', 48_000, 2, 0.6, 1],
    ['room', 96_000, 2, 0.35, 0.5],
  ])('%s computes its definition at %i Hz', async (chain, sampleRateHz, scale, feedback, mix) => {
    const x = noise(30_000);
    const b = new Float64Array(x.length);
    const expected = x.map((sample, n) => {
      const past = (frames: number) => b[n - scale * frames] ?? 0;
      const w = 0.6 * past(1051) + 0.4 * past(1637) + 0.3 * past(2339) + 0.2 * past(3109);
      b[n] = sample + feedback * w;
      return sample + mix * w;
    });
    expect(errorDb((await render(chain, x, { sampleRateHz })).left, expected)).toBeLessThan(-120);
  });
});
