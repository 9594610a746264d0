import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { synthesiseRiff } from '../../native-audio/dsp/demo-riff';
import {
  audioTaper,
  POT_END_OHMS,
  ToneStack,
  type ToneCircuit,
} from '../../native-audio/effects/amp/tone-stack';
import { VOICINGS } from '../../native-audio/effects/amp/voicings';
import { corpusPath, hasCorpus } from '../support/corpus';
import { decode } from '../support/ffmpeg';
import { render } from '../support/rig';
import { amplitudeAt, impulse, rmsOf, sine, toDb } from '../support/signals';
import { ALIAS_TONE_HZ, aliasDb } from '../support/spectrum';

const MODELS = Object.keys(VOICINGS);
type Knobs = { bass: number; middle: number; treble: number };

/** Gauss-Jordan elimination of rows that end in their right-hand side. */
function solveLinear(rows: number[][]) {
  for (let column = 0; column < rows.length; column++) {
    const [pivot] = rows.slice(column).sort((a, b) => Math.abs(b[column]) - Math.abs(a[column]));
    rows[rows.indexOf(pivot)] = rows[column];
    rows[column] = pivot;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[column] / pivot[column];
      pivot.forEach((value, k) => (row[k] -= factor * value));
    }
  }
  return rows.map((row, k) => row.at(-1)! / row[k]);
}

/** The circuit's gain by nodal analysis of its netlist, with real and imaginary parts as separate unknowns. */
function nodalGainDb({ sourceOhms, slopeOhms, potOhms, farads }: ToneCircuit, knobs: Knobs, hz: number) {
  const [ground, feed, top, out, bass, middleTop, wiper, slope] = [-1, 0, 1, 2, 3, 4, 5, 6];
  const nodes = 7;
  const rows = Array.from({ length: 2 * nodes }, () => new Array(2 * nodes + 1).fill(0));
  const connect = (a: number, b: number, conductance: number, susceptance: number) => {
    for (const [row, column, sign] of [
      [a, a, 1],
      [b, b, 1],
      [a, b, -1],
      [b, a, -1],
    ]) {
      if (row === ground || column === ground) continue;
      rows[row][column] += sign * conductance;
      rows[nodes + row][nodes + column] += sign * conductance;
      rows[row][nodes + column] -= sign * susceptance;
      rows[nodes + row][column] += sign * susceptance;
    }
  };
  const resistor = (a: number, b: number, ohms: number) => connect(a, b, 1 / Math.max(ohms, 1e-3), 0);
  const capacitor = (a: number, b: number, value: number) => connect(a, b, 0, 2 * Math.PI * hz * value);
  rows[feed][2 * nodes] = 1 / sourceOhms;
  resistor(feed, ground, sourceOhms);
  capacitor(feed, top, farads[0]);
  resistor(top, out, potOhms[0] * (1 - knobs.treble / 10));
  resistor(out, bass, (potOhms[0] * knobs.treble) / 10);
  resistor(bass, middleTop, POT_END_OHMS + potOhms[1] * audioTaper(knobs.bass / 10));
  resistor(middleTop, wiper, potOhms[2] * (1 - knobs.middle / 10));
  resistor(wiper, ground, (potOhms[2] * knobs.middle) / 10);
  resistor(feed, slope, slopeOhms);
  capacitor(slope, bass, farads[1]);
  capacitor(slope, wiper, farads[2]);
  const volts = solveLinear(rows);
  return toDb(Math.hypot(volts[out], volts[nodes + out]));
}

async function levelDb(chain: string, hz: number, peak: number) {
  const { left } = await render(chain, sine(hz, 0.4, peak));
  return toDb(amplitudeAt(left.subarray(9600), hz) / peak);
}

async function harmonicsDb(chain: string) {
  const settled = (await render(chain, sine(220, 0.3, 0.03))).left.subarray(7200);
  return toDb(
    Math.hypot(...[2, 3, 4, 5, 6, 7, 8, 9].map((k) => amplitudeAt(settled, 220 * k))) /
      amplitudeAt(settled, 220),
  );
}

describe.each(Object.entries(VOICINGS))('the %s amp', (model, { toneCircuit }) => {
  test('has the tone stack that nodal analysis gives, at any setting', () => {
    const knob = fc.integer({ min: 0, max: 10 });
    const stack = new ToneStack(toneCircuit);
    fc.assert(
      fc.property(fc.record({ bass: knob, middle: knob, treble: knob }), (knobs) => {
        stack.solve(knobs);
        for (const hz of [30, 120, 500, 2000, 8000]) {
          let [real, imaginary] = [0, 0];
          stack.seconds.forEach((seconds, mode) => {
            const x = 2 * Math.PI * hz * seconds;
            real += (stack.weights[mode] * x * x) / (1 + x * x);
            imaginary += (stack.weights[mode] * x) / (1 + x * x);
          });
          expect(toDb(Math.hypot(real, imaginary))).toBeCloseTo(nodalGainDb(toneCircuit, knobs, hz), 2);
        }
      }),
      { seed: 3, numRuns: 25 },
    );
  });

  test.each([44_100, 48_000])('keeps aliases 70 dB down at %i Hz, at full gain too', async (sampleRateHz) => {
    for (const gain of [5, 10]) {
      const input = sine(ALIAS_TONE_HZ, 1, 0.251, sampleRateHz);
      const { left } = await render(`amp model=${model} gain=${gain}`, input, { sampleRateHz });
      expect(aliasDb(left.subarray(sampleRateHz / 2), sampleRateHz)).toBeLessThan(-70);
    }
  });
});

test('the running amp follows the circuit as its tone knobs turn', async () => {
  const noon = { bass: 5, middle: 5, treble: 5 };
  const { toneCircuit } = VOICINGS.clean;
  for (const hz of [80, 450, 5000]) {
    const atNoon = (await levelDb('amp model=clean', hz, 0.003)) - nodalGainDb(toneCircuit, noon, hz);
    for (const [bass, middle, treble] of [
      [10, 0, 10],
      [0, 10, 0],
      [2, 1, 9],
    ]) {
      const heard = await levelDb(
        `amp model=clean bass=${bass} middle=${middle} treble=${treble}`,
        hz,
        0.003,
      );
      expect(heard - nodalGainDb(toneCircuit, { bass, middle, treble }, hz)).toBeCloseTo(atNoon, 1);
    }
  }
});

test('the voicings run from clean to high gain, and the gain knob adds harmonics', async () => {
  const harmonics = [];
  for (const model of ['clean', 'chime', 'blues', 'crunch', 'lead']) {
    harmonics.push(await harmonicsDb(`amp model=${model}`));
    expect(await harmonicsDb(`amp model=${model} gain=9`)).toBeGreaterThan(
      (await harmonicsDb(`amp model=${model} gain=2`)) + 3,
    );
  }
  expect(harmonics).toEqual(harmonics.toSorted((a, b) => a - b));
  expect(harmonics[0]).toBeLessThan(-50);
  expect(await harmonicsDb('amp model=metal')).toBeGreaterThan(-12);
});

test('sag lets an attack through and then gives way', async () => {
  const dropDb = async (sag: number) => {
    const { left } = await render(`amp model=blues master=9 sag=${sag}`, sine(1000, 0.3, 0.3));
    return toDb(rmsOf(left.subarray(48, 240)) / rmsOf(left.subarray(-4800)));
  };
  expect(Math.abs(await dropDb(0))).toBeLessThan(0.5);
  expect(await dropDb(10)).toBeGreaterThan(4);
});

test('presence moves the top and leaves the low strings', async () => {
  const rangeDb = async (hz: number) =>
    (await levelDb('amp model=clean presence=10', hz, 0.01)) -
    (await levelDb('amp model=clean presence=0', hz, 0.01));
  expect(await rangeDb(7000)).toBeGreaterThan(8);
  expect(await rangeDb(200)).toBeLessThan(0.2);
});

test('the amp keeps its polarity, and reports its delay', async () => {
  const { left, rig } = await render('amp model=clean', impulse(64, 0.01));
  expect(left.indexOf(Math.max(...left.map(Math.abs)))).toBe(rig.latencyFrames);
});

test('the voicings are level-matched', async () => {
  const riff = hasCorpus ? decode(corpusPath('guitar/riff.wav')).channels[0] : synthesiseRiff(48_000);
  for (const model of MODELS) {
    const { left } = await render(`amp model=${model} | cab`, riff);
    expect(Math.abs(toDb(rmsOf(left) / rmsOf(riff))), model).toBeLessThan(2);
  }
});
