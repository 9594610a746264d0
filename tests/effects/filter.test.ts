import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { render } from '../support/rig';
import { amplitudeAt, errorDb, impulse, noise, sine, toDb } from '../support/signals';

const INPUT = noise(12_000, 0.02);

function sox(effects: string, sampleRateHz = 48_000) {
  const raw = ['-t', 'f32', '-r', String(sampleRateHz), '-c', '1', '-'];
  const bytes = execFileSync('sox', ['-V1', ...raw, ...raw, ...effects.split(' ')], {
    input: Buffer.from(INPUT.buffer),
  });
  return new Float32Array(new Uint8Array(bytes).buffer);
}

async function gainDb(chain: string, hz: number, sampleRateHz = 48_000) {
  const { left } = await render(chain, sine(hz, 0.4, 0.01, sampleRateHz), { sampleRateHz });
  return toDb(amplitudeAt(left.subarray(left.length / 2), hz, sampleRateHz) / 0.01);
}

test.each([
  ['lowpass cutoff=1200', 'lowpass 1200', 48_000],
  ['lowpass cutoff=15000 order=4', 'lowpass 15000 0.5411961q lowpass 15000 1.306563q', 44_100],
  ['highpass cutoff=40', 'highpass 40', 192_000],
  ['highpass cutoff=700 order=4', 'highpass 700 0.5411961q highpass 700 1.306563q', 8000],
  ['eq bass=9 fbass=200 treble=-7 ftreble=2500 level=-3', 'bass 9 200 1s treble -7 2500 1s vol -3dB', 48_000],
])('"%s" equals sox', async (chain, effects, sampleRateHz) => {
  expect(
    errorDb((await render(chain, INPUT, { sampleRateHz })).left, sox(effects, sampleRateHz)),
  ).toBeLessThan(-100);
});

describe('eq', () => {
  function orfanidis(centerHz: number, widthHz: number, db: number) {
    const gain = 10 ** (db / 20);
    const edgeGain = 10 ** (db / 40);
    const beta =
      Math.sqrt((edgeGain ** 2 - 1) / (gain ** 2 - edgeGain ** 2)) * Math.tan((Math.PI * widthHz) / 48_000);
    const middle = -2 * Math.cos((2 * Math.PI * centerHz) / 48_000);
    return ['biquad', 1 + gain * beta, middle, 1 - gain * beta, 1 + beta, middle, 1 - beta].join(' ');
  }

  test("equals Orfanidis' sections, run by sox", async () => {
    const expected = sox(
      [orfanidis(150, 400, 12), orfanidis(300, 400, -18), orfanidis(9000, 7000, 7)].join(' '),
    );
    const { left } = await render('eq g1=12 g2=-18 f3=9000 bw3=7000 g3=7', INPUT);
    expect(errorDb(left, expected)).toBeLessThan(-100);
  });

  test('keeps a band close under Nyquist where it is put', async () => {
    const { left } = await render('eq f1=3900 bw1=100 g1=12', sine(3900, 1, 0.1, 8000), {
      sampleRateHz: 8000,
    });
    expect(toDb(amplitudeAt(left, 3900, 8000) / 0.1)).toBeCloseTo(12, 1);
  });

  test.each(['eq', 'graphic-eq'])('%s passes the signal untouched at its defaults', async (chain) => {
    expect((await render(chain, INPUT)).left).toEqual(INPUT);
  });
});

test.each([
  [[12, 12, 12, 12, 12, 12, 12], 1],
  [[0, 0, 0, -12, 0, 0, 0], 0.5],
  [[6, 3, -6, -9, 0, 6, 3], 0.5],
  [[12, -12, 12, -12, 12, -12, 12], 2],
])('graphic-eq passes through the sliders %j within %f dB', async (sliders, toleranceDb) => {
  const chain = `graphic-eq ${sliders.map((db, band) => `g${100 * 2 ** band}=${db}`).join(' ')}`;
  for (const [band, db] of sliders.entries())
    expect(Math.abs((await gainDb(chain, 100 * 2 ** band)) - db)).toBeLessThan(toleranceDb);
});

test('comb equals its difference equations', async () => {
  const settings = [
    fc.boolean(),
    fc.integer({ min: 1, max: 400 }),
    fc.integer({ min: -95, max: 95 }),
  ] as const;
  const property = fc.asyncProperty(...settings, async (feedback, samples, percent) => {
    const expected = Float64Array.from(INPUT);
    for (let n = samples; n < INPUT.length; n++)
      expected[n] += (percent / 100) * (feedback ? expected : INPUT)[n - samples];
    const chain = `comb type=${feedback ? 'feedback' : 'feedforward'} samples=${samples} gain=${percent}%`;
    expect(errorDb((await render(chain, INPUT, { sampleRateHz: 11_025 })).left, expected)).toBeLessThan(-120);
  });
  await fc.assert(property, { seed: 1, numRuns: 12, examples: [[true, 1, 90]] });
});

describe('fir', () => {
  test.each([
    ['fir', [0.2308, 0.1929, 0.1929, 0.2308]],
    ['fir taps=1,0,-2.5,0.125,3', [1, 0, -2.5, 0.125, 3]],
  ])('"%s" is a direct convolution', async (chain, taps) => {
    const expected = INPUT.map((_, n) => taps.reduce((sum, tap, k) => sum + tap * (INPUT[n - k] ?? 0), 0));
    expect(errorDb((await render(chain, INPUT, { blockFrames: 3 })).left, expected)).toBeLessThan(-130);
  });

  test('designs a linear-phase low-pass', async () => {
    const chain = 'fir length=201 cutoff=2000';
    const { left, rig } = await render(chain, impulse(201));
    expect(rig.latencyFrames).toBe(100);
    expect(left.toReversed()).toEqual(left);
    expect(await gainDb(chain, 1400)).toBeCloseTo(0, 1);
    expect(await gainDb(chain, 2000)).toBeCloseTo(-6.02, 1);
    expect(await gainDb(chain, 2600)).toBeLessThan(-60);
  });
});

describe('wah', () => {
  test.each([11_025, 48_000])(
    'at %i Hz equals a state-variable filter that is tuned every sample',
    async (sampleRateHz) => {
      const input = noise(1.2 * sampleRateHz);
      let [s1, s2] = [0, 0];
      const expected = input.map((x, n) => {
        const triangle = 1 - Math.abs(2 * (((1.5 * n) / sampleRateHz) % 1) - 1);
        const g = Math.tan((Math.PI * (300 + 4200 * triangle)) / sampleRateHz);
        const high = (x - (0.1 + g) * s1 - s2) / (1 + 0.1 * g + g * g);
        const band = g * high + s1;
        s1 = band + g * high;
        s2 += 2 * g * band;
        return band;
      });
      const { left } = await render('wah rate=1.5 damping=0.05 mix=1', input, { sampleRateHz });
      expect(errorDb(left, expected)).toBeLessThan(-60);
    },
  );

  test('the pedal sets a peak of height Q', async () => {
    const chain = 'wah mode=pedal low=400 high=1600 position=0.5 damping=0.05 mix=1';
    expect(await gainDb(chain, 800)).toBeCloseTo(20, 2);
    expect(await gainDb(chain, 800 * (Math.hypot(1, 0.05) + 0.05))).toBeCloseTo(17, 1);
  });

  test('the envelope opens it for a loud note', async () => {
    const trebleDb = async (peak: number) => {
      const probe = sine(2000, 0.5, 1e-4);
      const { left } = await render(
        'wah mode=envelope mix=1',
        sine(200, 0.5, peak).map((sample, i) => sample + probe[i]),
      );
      return toDb(amplitudeAt(left.subarray(12_000), 2000));
    };
    expect(await trebleDb(0.3)).toBeGreaterThan((await trebleDb(0.01)) + 20);
  });
});
