import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DelayLine } from '../../native-audio/dsp/delay-line';
import { DelayTap } from '../../native-audio/dsp/delay-tap';
import { Lfo } from '../../native-audio/dsp/lfo';
import { noise, peakOf } from '../support/signals';

const workspace = { floats: (length: number) => new Float32Array(length), kernel: () => ({}) };
const seeded = { seed: 1, numRuns: 40 };

describe('the delay line', () => {
  test('delays by any whole number of frames, in blocks of any length', () => {
    const input = noise(1500);
    const lengths = [fc.integer({ min: 0, max: 900 }), fc.integer({ min: 1, max: 128 })] as const;
    const property = fc.property(...lengths, (delay, block) => {
      const line = new DelayLine(workspace, delay);
      const output = new Float32Array(input.length);
      for (let at = 0; at < input.length; at += block) {
        const frames = Math.min(block, input.length - at);
        line.write(input.subarray(at), frames);
        line.read(output.subarray(at), frames, delay);
        line.advance(frames);
      }
      expect(peakOf(output.map((sample, i) => sample - (input[i - delay] ?? 0)))).toBe(0);
    });
    fc.assert(property, seeded);
  });

  test('reads between samples without looking ahead, and never amplifies', () => {
    const phasorAt = (radiansPerFrame: number, delay: number) =>
      [Math.cos, Math.sin].map((wave) => {
        const line = new DelayLine(workspace, 16);
        for (let i = 0; i <= 16; i++) line.put(i, wave(radiansPerFrame * (i - 16)));
        const output = new Float32Array(1);
        line.advance(16);
        line.sweep(output, 1, Float64Array.of(delay));
        expect(line.at(0, delay)).toBeCloseTo(output[0], 6);
        return output[0];
      });
    for (let delay = 0; delay < 4; delay += 0.07) {
      expect(phasorAt(0.1, delay)[1]).toBeCloseTo(Math.sin(-0.1 * delay), delay < 1 ? 3 : 5);
      for (const radians of [0.5, 1, 2, 3])
        expect(Math.hypot(...phasorAt(radians, delay))).toBeLessThan(1 + 1e-6);
    }
  });

  test('stores no denormal number and nothing over +24 dBFS', () => {
    const line = new DelayLine(workspace, 4);
    line.write(Float32Array.of(1e-40, -100, 15), 3);
    expect([...line.buffer.subarray(0, 3)]).toEqual([0, -16, 15]);
  });

  test('a tap that is moved twice in one crossfade ends at the last delay', () => {
    const line = new DelayLine(workspace, 100);
    const tap = new DelayTap(line, 1000);
    const input = noise(128);
    const output = new Float32Array(128);
    tap.set(5);
    tap.set(20);
    tap.read(output, 10);
    tap.set(40);
    line.write(input, 128);
    tap.read(output, 128);
    expect(output.subarray(60)).toEqual(input.subarray(20, 88));
  });
});

test.each([
  ['sine', (radians: number) => Math.sin(radians)],
  ['triangle', (radians: number) => (2 / Math.PI) * Math.asin(Math.sin(radians))],
] as const)('the LFO draws a %s', (shape, expected) => {
  const lfo = new Lfo(48_000);
  lfo.shape = shape;
  lfo.setRate(3.3);
  const values = new Float64Array(48_000);
  lfo.fill(values, values.length);
  expect(peakOf(values.map((value, i) => value - expected((2 * Math.PI * 3.3 * i) / 48_000)))).toBeLessThan(
    1e-7,
  );
});
