import { describe, expect, test } from 'vitest';
import { Biquad } from '../../native-audio/dsp/biquad';
import { boardOf, render } from '../support/rig';
import { errorDb, impulse, noise, peakOf, rmsOf, sine, toDb } from '../support/signals';
import { powerSpectrum } from '../support/spectrum';
import { between, padded, wetOf } from './listening';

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

async function responseOf(chain: string, seconds: number, sampleRateHz = 48_000) {
  const x = impulse(Math.round(seconds * sampleRateHz));
  const { left, right } = await render(`${chain} mix=1`, x, { sampleRateHz });
  return [wetOf(left, x), wetOf(right, x)];
}

/** T30: twice the time that Schroeder's backward integral takes from -5 to -35 dB. */
function rt60Of(response: Float32Array, sampleRateHz = 48_000) {
  const remaining = new Float64Array(response.length + 1);
  for (let i = response.length - 1; i >= 0; i--) remaining[i] = remaining[i + 1] + response[i] ** 2;
  const frameAt = (db: number) => remaining.findIndex((energy) => energy < remaining[0] * 10 ** (db / 10));
  return (2 * (frameAt(-35) - frameAt(-5))) / sampleRateHz;
}

function bandOf(samples: Float32Array, hz: number, q = Math.SQRT2, sampleRateHz = 48_000) {
  const band = samples.slice();
  for (let pass = 0; pass < 2; pass++) new Biquad(sampleRateHz).bandpass(hz, q).process(band, band.length);
  return band;
}

/** The level within 3% of a frequency. */
function dbNear(samples: Float32Array, hz: number) {
  const powers = powerSpectrum(samples, 'hann');
  const bin = (hz * powers.length) / 24_000;
  return 10 * Math.log10(powers.subarray(0.97 * bin, 1.03 * bin + 1).reduce((sum, power) => sum + power));
}

describe('reverb', () => {
  test.each([
    [0.3, 1, 48_000],
    [1, 0.25, 96_000],
    [2, 1, 48_000],
    [5, 2, 44_100],
    [20, 1, 16_000],
  ])('a decay of %f s at size %f and %i Hz is met within a tenth', async (decay, size, sampleRateHz) => {
    const [response] = await responseOf(`reverb decay=${decay} size=${size}`, decay + 0.2, sampleRateHz);
    for (const band of [response, bandOf(response, 1000, Math.SQRT2, sampleRateHz)]) {
      expect(Math.abs(rt60Of(band, sampleRateHz) / decay - 1)).toBeLessThan(0.1);
    }
  });

  test('a turn of the decay knob takes hold', async () => {
    const x = padded(new Float32Array(24_001).fill(1, 24_000), 2);
    const { left } = await render('reverb decay=8', x, { changes: [{ frame: 64, board: 'reverb decay=1' }] });
    expect(Math.abs(rt60Of(wetOf(left, x)) - 1)).toBeLessThan(0.1);
  });

  test('full damping halves the decay at 3.5 kHz', async () => {
    const [response] = await responseOf('reverb decay=2 damping=1', 2);
    expect(rt60Of(bandOf(response, 3500, 6))).toBeCloseTo(1, 1);
  });

  test('its tail is as dense as noise, and unlike on the two sides', async () => {
    const [left, right] = (await responseOf('reverb', 0.4)).map((side) => between(side, 0.15, 0.35));
    const rms = rmsOf(left);
    // Gaussian noise is beyond one standard deviation 32% of the time; separate echoes far less.
    expect(left.filter((sample) => Math.abs(sample) > rms).length / left.length).toBeGreaterThan(0.28);
    expect(Math.abs(errorDb(right, left) - toDb(Math.SQRT2))).toBeLessThan(1);
  });

  test('pre-delay moves the whole tail', async () => {
    const [[plain], [late]] = [await responseOf('reverb', 0.2), await responseOf('reverb predelay=100', 0.3)];
    expect(peakOf(late.subarray(0, 4800))).toBe(0);
    expect(errorDb(late.subarray(4800), plain)).toBeLessThan(-100);
  });

  test('it hears the right side of a stereo input', async () => {
    const { left } = await render('reverb mix=1', new Float32Array(9600), { right: noise(9600) });
    expect(rmsOf(left)).toBeGreaterThan(0.005);
  });
});

describe('spring', () => {
  test('its first echo is a chirp, which drip draws out', async () => {
    const lagMs = async (drip: number) => {
      const [response] = await responseOf(`spring drip=${drip}`, 0.15);
      const [bass, treble] = [600, 3200].map((hz) => {
        const band = bandOf(response, hz, hz / 300);
        const peak = peakOf(band);
        return band.findIndex((sample) => Math.abs(sample) > 0.5 * peak) / 48;
      });
      return treble - bass;
    };
    expect(await lagMs(1)).toBeGreaterThan(10);
    expect(await lagMs(1)).toBeGreaterThan(1.5 * (await lagMs(0)));
  });

  test('it rings for its decay, and passes little above its band', async () => {
    const [response] = await responseOf('spring decay=2', 2.5);
    expect(Math.abs(rt60Of(bandOf(response, 500)) / 2 - 1)).toBeLessThan(0.15);
    expect(dbNear(between(response, 0, 0.5), 7000) - dbNear(between(response, 0, 0.5), 1000)).toBeLessThan(
      -35,
    );
  });
});

describe('shimmer', () => {
  const x = padded(sine(330, 0.5), 2);
  const tailOf = async (settings: string) => between((await render(`shimmer ${settings}`, x)).left, 1, 2);

  test.each([
    ['octave', 2],
    ['fifth', 1.5],
    ['twelfth', 3],
  ])('its tail climbs by the %s', async (interval, ratio) => {
    const [plain, shimmering] = [await tailOf('shimmer=0'), await tailOf(`interval=${interval}`)];
    for (const hz of [330 * ratio, 330 * ratio ** 2]) {
      expect(dbNear(shimmering, hz) - dbNear(plain, hz)).toBeGreaterThan(25);
      expect(dbNear(shimmering, hz) - dbNear(shimmering, 1.12 * hz)).toBeGreaterThan(15);
    }
  });

  test.each(['octave', 'fifth'])('it dies away at its longest, climbing by the %s', async (interval) => {
    const burst = new Float32Array(30 * 8000);
    burst.set(noise(8000));
    const { left } = await render(`shimmer shimmer=1 decay=15 mix=1 tone=16000 interval=${interval}`, burst, {
      sampleRateHz: 8000,
    });
    expect(toDb(peakOf(left.subarray(-8000)))).toBeLessThan(-60);
  });
});

describe('freeze', () => {
  const twoNotes = padded(sine(330, 0.7), 4);
  twoNotes.set(sine(494, 0.7), 2 * 48_000);

  test('holds a chord at its own level, long after it has stopped', async () => {
    const partials = [82.4, 123.5, 164.8, 207.7, 246.9, 329.6].flatMap((hz) =>
      [1, 2, 3].map((k) => sine(k * hz, 0.7, 0.03)),
    );
    const chord = partials.reduce((sum, partial) => sum.map((sample, i) => sample + partial[i]));
    const { left } = await render('freeze mix=1', padded(chord, 6));
    for (let second = 1; second < 6; second++) {
      expect(Math.abs(toDb(rmsOf(between(left, second, second + 1)) / rmsOf(chord)))).toBeLessThan(4);
    }
  });

  test('a new note replaces the last', async () => {
    const { left } = await render('freeze', twoNotes);
    expect(dbNear(between(left, 1, 2), 330) - dbNear(between(left, 1, 2), 494)).toBeGreaterThan(30);
    expect(dbNear(between(left, 3, 4), 494) - dbNear(between(left, 3, 4), 330)).toBeGreaterThan(50);
  });

  test('lets go after its hold', async () => {
    const { left } = await render('freeze hold=1 release=0.3', twoNotes.subarray(0, 2 * 48_000));
    expect(toDb(rmsOf(between(left, 1.8, 2)) / rmsOf(between(left, 0.9, 1.2)))).toBeLessThan(-60);
  });

  test('a latch keeps its note under the next, and takes a new one when stamped again', async () => {
    const board = boardOf('freeze mode=latch hold=0.5');
    const off = { ...board, pedals: [{ ...board.pedals[0], on: false }] };
    const firstOverSecondDb = async (changes: { frame: number; board: typeof board }[]) => {
      const pad = between((await render(board, twoNotes, { changes })).left, 3, 4);
      return dbNear(pad, 330) - dbNear(pad, 494);
    };
    expect(await firstOverSecondDb([])).toBeGreaterThan(30);
    expect(
      await firstOverSecondDb([
        { frame: 72_000, board: off },
        { frame: 100_000, board },
      ]),
    ).toBeLessThan(-30);
  });
});
