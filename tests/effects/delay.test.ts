import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { boardOf, render } from '../support/rig';
import { amplitudeAt, errorDb, impulse, noise, peakOf, rmsOf, sine, toDb } from '../support/signals';
import { aliasDb, ALIAS_TONE_HZ } from '../support/spectrum';
import { between, follow, padded, wetOf } from './listening';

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

test("one repeat is sox's echo", async () => {
  const x = noise(24_000);
  const raw = ['-t', 'f32', '-r', '48000', '-c', '1', '-'];
  const bytes = execFileSync('sox', ['-V1', ...raw, ...raw, 'echo', '1', '1', '130', '0.35'], {
    input: Buffer.from(x.buffer),
  });
  const expected = new Float32Array(new Uint8Array(bytes).buffer, 0, x.length);
  expect(errorDb((await render('delay time=130 feedback=0 mix=0.35', x)).left, expected)).toBeLessThan(-110);
});

test.each(['delay', 'tape-echo', 'reverse-delay', 'room', 'reverb', 'spring', 'shimmer'])(
  'the tail of %s rings on through a bypass',
  async (id) => {
    const x = padded(noise(9600), 1.2);
    const board = boardOf(id);
    const off = { ...board, pedals: [{ ...board.pedals[0], on: false }] };
    const { left } = await render(board, x, { changes: [{ frame: 9600, board: off }] });
    expect(peakOf(left.subarray(9600))).toBeGreaterThan(0.01);
    expect(errorDb(left, (await render(board, x)).left)).toBeLessThan(-120);
  },
);

describe('tape-echo', () => {
  test('repeats on the beat, losing bass and treble at each pass', async () => {
    const gains = [];
    for (const hz of [60, 700, 6000]) {
      const chain = 'tape-echo note=1/8 feedback=1 mix=1 wow=0';
      const { left } = await render(chain, padded(sine(hz, 0.2, 0.01), 0.75));
      expect(peakOf(between(left, 0.2, 0.249))).toBe(0);
      gains.push(toDb(rmsOf(between(left, 0.55, 0.65)) / rmsOf(between(left, 0.3, 0.4))));
    }
    expect(gains[1]).toBeCloseTo(0, 1);
    expect(Math.max(gains[0], gains[2])).toBeLessThan(-6);
  });

  test('wavers with wow, and bends the pitch when the time is turned', async () => {
    const x = sine(1000, 1.5);
    const centsOf = async (chain: string, changes: { frame: number; board: string }[] = []) =>
      follow(wetOf((await render(chain, x, { changes })).left, x).subarray(24_000), 1000).cents;
    const steady = 'tape-echo feedback=0 wow=0';
    expect(peakOf(await centsOf(steady))).toBeLessThan(0.1);
    expect(peakOf(await centsOf('tape-echo feedback=0 wow=1'))).toBeGreaterThan(8);
    expect(
      Math.min(...(await centsOf(steady, [{ frame: 30_000, board: `${steady} time=370` }]))),
    ).toBeLessThan(-100);
  });

  test('runs away above a feedback of 1, but only until the tape saturates', async () => {
    const { left } = await render('tape-echo time=30 feedback=1.2 mix=1', padded(sine(700, 0.03, 0.01), 3));
    expect(rmsOf(between(left, 2.5, 3))).toBeGreaterThan(0.1);
    expect(peakOf(left)).toBeLessThan(1);
  });

  test('its saturation does not alias', async () => {
    const { left } = await render('tape-echo wow=0 time=30', sine(ALIAS_TONE_HZ, 1.5));
    expect(aliasDb(left.subarray(-30_000))).toBeLessThan(-70);
  });
});

test('reverse-delay plays each slice backwards, and its repeats backwards too', async () => {
  const x = padded(noise(9600), 0.6);
  const { left } = await render('reverse-delay time=200 feedback=0.5 mix=1', x);
  for (const [start, gain] of [
    [9600, 1],
    [19_200, 0.5],
  ]) {
    // The first 20 ms of a slice are the splice.
    const expected = x
      .slice(1, 9600 - 959)
      .reverse()
      .map((sample) => gain * sample);
    expect(errorDb(left.subarray(start + 960, start + 9600), expected)).toBeLessThan(-120);
  }
});
