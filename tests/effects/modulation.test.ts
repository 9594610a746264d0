import { describe, expect, test } from 'vitest';
import { render } from '../support/rig';
import { clickDb, errorDb, noise, sine } from '../support/signals';

const radiansAt = (hz: number, frame: number) => (2 * Math.PI * hz * frame) / 48_000;

describe('tremolo', () => {
  test('the sine shape is amplitude modulation', async () => {
    const x = noise(24_000);
    const expected = x.map((sample, n) => sample * (0.6 + 0.4 * Math.sin(radiansAt(7, n))));
    expect(errorDb((await render('tremolo rate=7 depth=0.8 shape=sine', x)).left, expected)).toBeLessThan(
      -120,
    );
  });

  test('the square is flat for most of its period, and its edges do not click', async () => {
    const chain = 'tremolo rate=5 depth=1 shape=square';
    const gains = (await render(chain, new Float32Array(9600).fill(1))).left;
    expect(gains.filter((gain) => gain < 1e-6).length / 9600).toBeCloseTo(0.46, 2);
    expect(gains.filter((gain) => gain > 1 - 1e-6).length / 9600).toBeCloseTo(0.46, 2);
    expect(clickDb((await render(chain, sine(220, 0.5))).left)).toBeLessThan(-80);
  });
});
