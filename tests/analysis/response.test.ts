import fc from 'fast-check';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OverviewBuilder } from '../../native-audio/analysis/overview';
import { measureResponse } from '../../native-audio/analysis/response';
import { rootsOf } from '../../native-audio/analysis/roots';
import { EFFECTS } from '../../native-audio/effects/registry';
import type { Complex } from '../../shared/response';
import { encode } from '../support/ffmpeg';
import { scratchFolder, tonebench } from '../support/process';
import { boardOf, render, toolkit } from '../support/rig';
import { errorDb, impulse, noise, sine, toDb } from '../support/signals';

const FORMAT = { sampleRateHz: 48_000, inputChannels: 1 } as const;
const responseOf = (chain: string) => measureResponse(boardOf(chain), FORMAT, toolkit);
const radius = ({ re, im }: Complex) => Math.hypot(re, im);

describe('measureResponse', () => {
  test.each([
    'lowpass order=4 cutoff=900 | gain level=-3',
    'highpass cutoff=300',
    'eq g1=6 g2=-9 g3=12 bass=-4 treble=5 level=-2',
    'graphic-eq g200=9 g3200=-12',
    'comb type=feedback samples=13 gain=-0.8 | comb',
    'fir length=40 | fir',
    'wah mode=pedal position=0.7',
    'phaser stages=12 depth=0 feedback=0.5',
  ])('the transfer function of "%s" is what it plays', async (chain) => {
    const response = await responseOf(chain);
    const { left } = await render(chain, impulse(response.impulse.length));
    expect(response.exact).toBe(true);
    expect(errorDb(left, response.impulse)).toBeLessThan(-80);
    expect(Math.max(...response.poles!.map(radius))).toBeLessThan(1);
  });

  test('a comb has its closed form, and its zeros on a circle', async () => {
    const { frequenciesHz, magnitudeDb, phaseDegrees, zeros, poles } = await responseOf('comb');
    frequenciesHz.forEach((hz, index) => {
      const angle = (2 * Math.PI * hz * 8) / 48_000;
      const [re, im] = [1 + 0.5 * Math.cos(angle), -0.5 * Math.sin(angle)];
      expect(magnitudeDb[index]).toBeCloseTo(toDb(Math.hypot(re, im)), 9);
      expect(phaseDegrees[index]).toBeCloseTo((Math.atan2(im, re) * 180) / Math.PI, 9);
    });
    expect(zeros!.map(radius)).toEqual(Array(8).fill(expect.closeTo(0.5 ** (1 / 8), 12)));
    expect(poles!.map(radius)).toEqual(Array(8).fill(0));
  });

  test('a measured response agrees with the exact one', async () => {
    const exact = await responseOf('lowpass cutoff=2000');
    const measured = await responseOf('lowpass cutoff=2000 | gate | fuzz level=0');
    expect(measured).toMatchObject({ exact: false, leftOut: ['gate'], poles: null, latencyFrames: 11 });
    for (let index = 0; exact.frequenciesHz[index] < 10_000; index++) {
      expect(measured.magnitudeDb[index]).toBeCloseTo(exact.magnitudeDb[index], 0);
      expect(measured.phaseDegrees[index]).toBeCloseTo(exact.phaseDegrees[index], 1);
    }
  });

  test("a drive's curve is its formula", async () => {
    const { input, output } = (await responseOf('distortion gain=5 level=0 | delay')).transferCurve!;
    expect(
      errorDb(
        output,
        input.map((x) => -Math.sign(x) * Math.expm1(-5 * Math.abs(x))),
      ),
    ).toBeLessThan(-70);
  });

  test('a drive with filters in it shows its knee', async () => {
    const { input, output } = (await responseOf('overdrive')).transferCurve!;
    const gainAt = (index: number) => output.at(index)! / input.at(index)!;
    expect(output).toEqual(output.toSorted((a, b) => a - b));
    expect(gainAt(input.length / 2 + 2)).toBeGreaterThan(8 * gainAt(-1));
  });

  test("a limiter's level curve is flat above its ceiling", async () => {
    const { input, output } = (await responseOf('limiter ceiling=-20')).levelCurve!;
    input.forEach((db, index) => expect(output[index]).toBeCloseTo(Math.min(db, -20), 1));
  });

  test('every effect, and a pole on the unit circle, gives numbers that JSON can hold', async () => {
    for (const chain of [
      '',
      'comb type=feedback gain=1',
      'fir taps=0',
      'comb samples=48000',
      ...EFFECTS.map(({ id }) => id),
    ]) {
      const response = await measureResponse(boardOf(chain), FORMAT, toolkit, {
        points: 50,
        maxSeconds: 0.05,
      });
      JSON.stringify(response, (_, value) => {
        if (typeof value === 'number' && !Number.isFinite(value)) expect.fail(`"${chain}" gives ${value}`);
        return value;
      });
    }
  });
});

describe('rootsOf', () => {
  const residual = (terms: number[], z: Complex) => {
    const inverse = { re: z.re / radius(z) ** 2, im: -z.im / radius(z) ** 2 };
    const [ordered, at] = radius(z) > 1 ? [terms.toReversed(), inverse] : [terms, z];
    const horner = ({ re, im }: Complex, term: number) => ({
      re: re * at.re - im * at.im + term,
      im: re * at.im + im * at.re,
    });
    return radius(ordered.reduce(horner, { re: 0, im: 0 }));
  };

  test('finds every root of any polynomial', () => {
    const polynomials = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 60 });
    const property = fc.property(polynomials, (rest) => {
      const terms = [3, ...rest];
      const roots = rootsOf(terms);
      expect(roots).toHaveLength(rest.length);
      for (const root of roots) expect(residual(terms, root)).toBeLessThan(1e-9);
      expect(roots.reduce((sum, { re }) => sum + re, 0)).toBeCloseTo(-rest[0] / 3, 3);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('puts the stop band of the longest FIR on the unit circle', async () => {
    const { zeros } = await responseOf('fir length=512 cutoff=5000');
    expect(zeros).toHaveLength(511);
    const stopping = zeros!.filter(
      ({ re, im }) => Math.abs(Math.atan2(im, re)) > (2 * Math.PI * 5500) / 48_000,
    );
    expect(stopping.filter((zero) => Math.abs(radius(zero) - 1) < 1e-6).length).toBeGreaterThan(385);
  });
});

test('an overview keeps every peak and the energy, in bounded memory', () => {
  const samples = noise(300_000, 0.1);
  samples[200_001] = 0.9;
  const builder = new OverviewBuilder(48_000);
  for (let at = 0; at < samples.length; at += 7001)
    builder.add(samples.subarray(at, at + 7001), samples.subarray(at, at + 7001));
  const { highs, seconds, secondsPerColumn, energies } = builder.finish();
  expect(highs.length).toBeLessThanOrEqual(2048);
  expect(highs[Math.floor(200_001 / 48_000 / secondsPerColumn)]).toBeCloseTo(0.9);
  const meanDensity = energies.slice(-200).reduce((sum, energy) => sum + energy) / 200 / seconds;
  expect((meanDensity * 24_000) / (0.1 ** 2 / 3)).toBeCloseTo(1, 1);
});

describe('the command line', () => {
  test('response prints JSON and draws a PNG', async () => {
    const plot = join(scratchFolder(), 'comb.PNG');
    const { stdout } = await tonebench(['response', '--chain', 'comb samples=2', '--json', '--plot', plot]);
    expect(JSON.parse(stdout).impulse.slice(0, 4)).toEqual([1, 0, 0.5, 0]);
    expect(readFileSync(plot).subarray(1, 4).toString()).toBe('PNG');
  });

  test("render draws an SVG in which a file's name stays text", async () => {
    const [input, output, plot] = ['a<b>&.wav', 'out.wav', 'plot.svg'].map((name) =>
      join(scratchFolder(), name),
    );
    encode(input, [sine(440, 0.2)], 48_000);
    expect((await tonebench(['render', input, output, '--chain', 'fuzz', '--plot', plot])).status).toBe(0);
    const svg = readFileSync(plot, 'utf8');
    expect(svg).toMatch(/a&#60;b&#62;&#38;\.wav.*Original.*Processed.*Mean spectrum/s);
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(existsSync(output)).toBe(true);
  });

  test.each([
    ['plot.jpg', /End the name in \.png or \.svg/],
    ['missing/plot.png', /there is no folder/],
  ])('a plot named %s is refused before anything is written', async (name, message) => {
    const folder = scratchFolder();
    encode(join(folder, 'in.wav'), [sine(440, 0.1)], 48_000);
    const { status, stderr } = await tonebench([
      'render',
      join(folder, 'in.wav'),
      join(folder, 'out.wav'),
      '--plot',
      join(folder, name),
    ]);
    expect([status, readdirSync(folder)]).toEqual([1, ['in.wav']]);
    expect(stderr).toMatch(message);
  });
});

test('response warns when it cuts an echo off, and only then', async () => {
  const args = ['response', '--chain', 'delay time=5s feedback=0', '--rate', '8000', '--json'];
  const cut = await tonebench(args);
  expect(JSON.parse(cut.stdout).cutShort).toBe(true);
  expect(cut.stderr).toContain('Raise --seconds');
  const whole = await tonebench([...args, '--seconds', '6']);
  expect(JSON.parse(whole.stdout)).toMatchObject({ cutShort: false, impulse: { length: 40_001 } });
  expect(whole.stderr).toBe('');
});
