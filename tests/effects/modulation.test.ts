import { describe, expect, test } from 'vitest';
import { Fft } from '../../native-audio/dsp/fft';
import { phaser } from '../../native-audio/effects/modulation/phaser';
import { resolveValues } from '../../shared/tempo';
import { boardOf, render } from '../support/rig';
import { amplitudeAt, clickDb, errorDb, impulse, noise, peakOf, sine, toDb } from '../support/signals';
import { between, follow, rateOf } from './listening';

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

test.each(['chorus', 'flanger', 'phaser', 'vibe', 'vibrato', 'tremolo', 'rotary', 'ringmod'])(
  '%s follows the tempo',
  async (id) => {
    const x = noise(6000);
    const byHand = await render(`${id} ${id === 'ringmod' ? 'frequency' : 'rate'}=1.5`, x);
    expect(errorDb((await render(`${id} note=1/4`, x, { tempoBpm: 90 })).left, byHand.left)).toBeLessThan(
      -120,
    );
  },
);

describe('flanger', () => {
  const chord = (frame: number) => 0.2 * (Math.sin(radiansAt(220, frame)) + Math.sin(radiansAt(1319, frame)));
  const rectified = (radians: number) => Math.abs(Math.sin(radians));
  test.each([
    ['flanger', 3, 1, 1, rectified],
    ['flanger depth=10 rate=3 gain=-0.7', 10, 3, -0.7, rectified],
    ['flanger rate=0', 3, 0, 1, rectified],
    ['flanger shape=sine', 3, 1, 1, (radians: number) => Math.sin(radians) ** 2],
    ['flanger shape=triangle', 3, 1, 1, (radians: number) => (2 / Math.PI) * Math.asin(rectified(radians))],
  ])('%s computes its definition', async (chain, depthMs, rateHz, gain, shape) => {
    const x = new Float32Array(36_000).map((_, n) => chord(n));
    const expected = x.map(
      (sample, n) => sample + gain * chord(n - 48 * depthMs * shape(radiansAt(rateHz, n))),
    );
    const { left } = await render(chain, x);
    expect(errorDb(left.subarray(500), expected.subarray(500))).toBeLessThan(-85);
  });

  test('feedback raises the peaks of the comb to 1 + 1/(1 - feedback)', async () => {
    const { left } = await render('flanger rate=0.25 depth=1 feedback=0.8', sine(48_000 / 49, 1.1, 0.1));
    expect(peakOf(between(left, 0.9, 1.1)) / 0.1).toBeCloseTo(6, 0);
  });
});

describe('phaser', () => {
  const SIZE = 16_384;
  async function responseOf(chain: string) {
    const [real, imaginary] = [
      Float64Array.from((await render(chain, impulse(SIZE))).left),
      new Float64Array(SIZE),
    ];
    new Fft(SIZE).forward(real, imaginary);
    return Array.from({ length: SIZE / 2 }, (_, bin) => Math.hypot(real[bin], imaginary[bin]));
  }

  test('at rest it computes its definition', async () => {
    const x = noise(4000);
    const warp = Math.tan((Math.PI * 1000) / 48_000);
    const a = (1 - warp) / (1 + warp);
    let shifted = Float64Array.from(x);
    for (let stage = 0; stage < 6; stage++) {
      let last = 0;
      shifted = shifted.map((sample, n, input) => (last = (input[n - 1] ?? 0) - a * sample + a * last));
    }
    const { left } = await render('phaser stages=6 center=1000 depth=0 mix=0.25', x);
    expect(
      errorDb(
        left,
        x.map((sample, n) => 0.75 * sample + 0.25 * shifted[n]),
      ),
    ).toBeLessThan(-120);
  });

  test.each([2, 4, 12, 32])('%i stages give half as many notches', async (stages) => {
    const gains = await responseOf(`phaser stages=${stages} center=2000 depth=0`);
    const notches = gains.filter((gain, bin) => gain < 0.1 && gain < gains[bin - 1] && gain < gains[bin + 1]);
    expect(notches).toHaveLength(stages / 2);
  });

  test.each([
    '',
    'stages=32 feedback=0.5',
    'stages=2 feedback=-0.7 mix=1',
    'stages=8 feedback=0.8 mix=0.2',
    'mix=0',
  ])('its transfer function is what is heard with "%s"', async (settings) => {
    const chain = `phaser depth=0 ${settings}`;
    const sections = phaser.transfer!(resolveValues(phaser, boardOf(chain).pedals[0].values, 120), 48_000);
    const x = noise(4000);
    let expected = Float64Array.from(x);
    for (const { b, a } of sections) {
      const input = expected;
      expected = new Float64Array(x.length);
      for (let n = 0; n < x.length; n++) {
        for (let k = 0; k <= Math.min(n, 2); k++)
          expected[n] += b[k] * input[n - k] - (k > 0 ? a[k] * expected[n - k] : 0);
      }
    }
    expect(errorDb((await render(chain, x)).left, expected)).toBeLessThan(-110);
  });

  test('half depth carries the notch an octave each way', async () => {
    for (const [hz, atMs] of [
      [2000, 250],
      [500, 750],
    ]) {
      const { levels } = follow(
        (await render('phaser stages=2 center=1000 depth=0.5 rate=1', sine(hz, 1))).left,
        hz,
      );
      expect(levels[atMs - 5]).toBeLessThan(0.002);
      expect(levels[1000 - atMs]).toBeGreaterThan(0.2);
    }
  });
});

test('chorus detunes each side, a quarter turn apart', async () => {
  const { left, right } = await render('chorus rate=1 depth=0.5 mix=1', sine(1000, 1.3));
  const [centsLeft, centsRight] = [left, right].map((side) => follow(side, 1000).cents);
  // A swing of 2 ms once a second.
  expect(Math.max(...centsLeft.slice(50))).toBeCloseTo(1200 * Math.log2(1 + 2 * Math.PI * 0.002), 1);
  expect(errorDb(centsRight.slice(50, 950), centsLeft.slice(300, 1200))).toBeLessThan(-40);
});

test.each([2, 9])('vibrato at %i Hz bends by its depth and keeps its level', async (rateHz) => {
  const { left } = await render(`vibrato rate=${rateHz} depth=40`, sine(1000, 2));
  const { cents, levels } = follow(left.subarray(2400), 1000);
  expect(Math.abs(Math.max(...cents) - 40)).toBeLessThan(1);
  expect(Math.abs(Math.min(...cents) + 40)).toBeLessThan(1);
  expect(rateOf(cents)).toBeCloseTo(rateHz, 1);
  expect(Math.min(...levels)).toBeGreaterThan(0.24);
});

describe('vibe', () => {
  test('a notch throbs through 1 kHz at its rate', async () => {
    const { levels } = follow((await render('vibe rate=3', sine(1000, 2))).left, 1000);
    expect(toDb(Math.max(...levels) / Math.min(...levels))).toBeGreaterThan(15);
    expect(rateOf(follow((await render('vibe rate=3 mix=1', sine(400, 2))).left, 400).cents)).toBeCloseTo(
      3,
      1,
    );
  });

  test('lurches: the pitch rises briefly as the lamp lights, and sags for longer', async () => {
    const cents = follow((await render('vibe rate=4 mix=1', sine(400, 1.1))).left, 400).cents.slice(-500);
    expect(cents.filter((bend) => bend > 0).length).toBeLessThan(0.45 * cents.length);
    expect(Math.max(...cents)).toBeGreaterThan(-1.3 * Math.min(...cents));
  });
});

describe('rotary', () => {
  test('the horn turns at the rate and the drum more slowly, bending pitch and level', async () => {
    const horn = follow((await render('rotary rate=7 balance=1', sine(1500, 2))).left, 1500);
    const drum = follow((await render('rotary rate=7 balance=-1', sine(200, 2))).left, 200);
    expect(rateOf(horn.levels)).toBeCloseTo(7, 1);
    expect(rateOf(drum.levels)).toBeCloseTo(6.1, 1);
    // A mouth 15 cm from the axis moves at 1.9% of the speed of sound.
    expect(Math.max(...horn.cents.slice(20))).toBeGreaterThan(25);
  });

  test('the horn gets up to speed before the drum', async () => {
    const speedAfterSwitch = async (balance: number, hz: number) => {
      const changes = [{ frame: 64, board: `rotary rate=8 balance=${balance}` }];
      const { left } = await render(`rotary rate=8 balance=${balance} speed=slow`, sine(hz, 2.2), {
        changes,
      });
      return rateOf(follow(between(left, 1.2, 2.2), hz).levels);
    };
    expect(await speedAfterSwitch(1, 1500)).toBeGreaterThan(7.6);
    expect(await speedAfterSwitch(-1, 200)).toBeLessThan(5);
  });
});

test('ringmod leaves the sum and the difference, and not the note', async () => {
  const { left } = await render('ringmod frequency=300', sine(1000, 0.5));
  for (const hz of [700, 1300]) expect(amplitudeAt(left, hz)).toBeCloseTo(0.125, 5);
  for (const hz of [300, 1000, 1900]) expect(amplitudeAt(left, hz)).toBeLessThan(1e-6);
});
