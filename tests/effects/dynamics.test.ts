import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MovingMaximum } from '../../native-audio/dsp/moving-window';
import { render, toolkit } from '../support/rig';
import { amplitudeAt, noise, peakOf, sine, toDb } from '../support/signals';

/** A 1 kHz tone through a row of [dBFS, seconds]. */
function steps(...levels: [number, number][]) {
  return Float32Array.from(levels.flatMap(([db, seconds]) => [...sine(1000, seconds, 10 ** (db / 20))]));
}

/** The peak of the millisecond around a moment. */
const levelDb = (samples: Float32Array, seconds: number) =>
  toDb(peakOf(samples.subarray(48_000 * seconds - 24, 48_000 * seconds + 24)));

describe('compressor', () => {
  test.each([
    [-40, 4, 0, -40],
    [-10, 4, 0, -25],
    [-6, 12, 0, -28],
    [-30, 2, 12, -30.75],
  ])('turns %i dBFS at ratio %i and knee %i into %f', async (inputDb, ratio, knee, outputDb) => {
    const { left } = await render(
      `compressor threshold=-30 ratio=${ratio} knee=${knee} level=0`,
      steps([inputDb, 0.3]),
    );
    expect(Math.abs(levelDb(left, 0.29) - outputDb)).toBeLessThan(0.1);
  });

  test('takes its attack and its release to go 63% of the way', async () => {
    const chain = 'compressor threshold=-30 ratio=4 knee=0 level=0 attack=20 release=600';
    const { left } = await render(chain, steps([-50, 0.1], [-10, 0.4], [-50, 0.8]));
    expect((-10 - levelDb(left, 0.12)) / 15).toBeCloseTo(0.63, 1);
    expect((-50 - levelDb(left, 1.12)) / 15).toBeCloseTo(0.37, 1);
  });

  test('adds under 1% of distortion to the low E', async () => {
    const left = (await render('compressor', sine(82.4, 1))).left.subarray(24_000);
    expect(amplitudeAt(left, 3 * 82.4) / amplitudeAt(left, 82.4)).toBeLessThan(0.01);
  });
});

describe('gate', () => {
  test('mutes noise, and passes a note untouched through its hold', async () => {
    const input = steps([-50, 0.1], [-20, 0.1], [-50, 0.3]);
    const { left } = await render('gate threshold=-40 hold=50 release=100 depth=60', input);
    expect(levelDb(left, 0.09)).toBeCloseTo(-110, 1);
    expect(left.subarray(0.104 * 48_000, 0.249 * 48_000)).toEqual(
      input.subarray(0.104 * 48_000, 0.249 * 48_000),
    );
    expect(levelDb(left, 0.3)).toBeCloseTo(-56, 0);
    expect(levelDb(left, 0.36)).toBeCloseTo(-110, 1);
  });

  test('a level just under the threshold keeps it open, but does not open it', async () => {
    const { left } = await render('gate threshold=-40', steps([-43, 0.2], [-30, 0.1], [-43, 0.5]));
    expect(levelDb(left, 0.19)).toBeLessThan(-120);
    expect(levelDb(left, 0.79)).toBeCloseTo(-43, 2);
  });
});

describe('limiter', () => {
  test('turns sudden peaks down to the ceiling, by a gain too smooth to be clipping', async () => {
    const input = noise(20_000, 1).map(
      (sample, i) => (0.02 + Math.abs(sample) * 0.1) * (i % 1777 === 900 ? 40 : 1),
    );
    const { left, rig } = await render('limiter ceiling=-12 release=10', input);
    expect(toDb(peakOf(left))).toBeCloseTo(-12, 4);
    const gains = left.subarray(rig.latencyFrames).map((sample, i) => sample / input[i]);
    expect(peakOf(gains.subarray(1).map((gain, i) => gain - gains[i]))).toBeLessThan(0.03);
  });

  test('only delays what is under the ceiling', async () => {
    const input = noise(4000);
    const { left, rig } = await render('limiter ceiling=0', input);
    expect(left.subarray(rig.latencyFrames)).toEqual(input.subarray(0, -rig.latencyFrames));
  });

  test('its moving maximum equals a plain search', () => {
    const workspace = toolkit.preparer.preparation(48_000, 1).workspace();
    const property = fc.property(fc.integer({ min: 1, max: 40 }), fc.nat(), (length, seed) => {
      const input = noise(200, 1, seed).map(Math.abs);
      const output = input.slice();
      new MovingMaximum(workspace, length).process(output, output.length);
      expect(output).toEqual(
        input.map((_, i) => Math.max(...input.subarray(Math.max(0, i + 1 - length), i + 1))),
      );
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('swell', () => {
  test('fades in each note, also over one that still rings', async () => {
    const { left, rig } = await render(
      'swell attack=200 level=0',
      steps([-120, 0.1], [-24, 0.4], [-12, 0.4]),
    );
    const heard = left.subarray(rig.latencyFrames);
    for (const [start, db] of [
      [0.1, -24],
      [0.5, -12],
    ]) {
      expect(levelDb(heard, start + 0.005)).toBeLessThan(db - 40);
      expect(levelDb(heard, start + 0.1)).toBeCloseTo(db - 6, 0);
      expect(levelDb(heard, start + 0.3)).toBeCloseTo(db, 2);
    }
  });

  test('does not take the cycles of a low note for new picks', async () => {
    const { left } = await render('swell attack=50 level=0', sine(41.2, 1));
    expect(amplitudeAt(left.subarray(12_000), 41.2)).toBeCloseTo(0.25, 3);
  });
});
