import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { synthesiseRiff } from '../../native-audio/dsp/demo-riff';
import { CABINETS } from '../../native-audio/effects/amp/cabinets';
import { ROOMS } from '../../native-audio/effects/amp/rooms';
import { Biquad } from '../../native-audio/dsp/biquad';
import { OfflineRig } from '../../native-audio/engine/offline';
import { Preparer } from '../../native-audio/engine/plan';
import { corpusPath, hasCorpus } from '../support/corpus';
import { decode } from '../support/ffmpeg';
import { boardOf, render, toolkit } from '../support/rig';
import { errorDb, impulse, noise, rmsOf, toDb } from '../support/signals';

/** Plays through a response that is handed over in place of a file. */
async function play(
  chain: string,
  channels: Float32Array[],
  inputs: Float32Array[],
  { fileRateHz = 48_000, sampleRateHz = 48_000, blockFrames = 64 } = {},
) {
  const preparer = new Preparer(toolkit.kernels, {
    readText: () => Promise.reject(new Error('not text')),
    readAudio: async () => ({ sampleRateHz: fileRateHz, channels }),
  });
  const format = { sampleRateHz, inputChannels: inputs.length as 1 | 2 };
  const rig = await OfflineRig.create(boardOf(`${chain} file=h.wav`), format, { ...toolkit, preparer });
  const [left, right] = [inputs[0].slice(), inputs.at(-1)!.slice()];
  for (let at = 0; at < left.length; at += blockFrames) {
    rig.process(left, right, at, Math.min(blockFrames, left.length - at));
  }
  expect(rig.latencyFrames).toBe(0);
  return [left, right];
}

/** The error against the convolution sum, worked out at frames spread over the whole output. */
function errorAgainstDirect(outputs: Float32Array[], channels: Float32Array[], inputs: Float32Array[]) {
  const frames = Array.from({ length: 300 }, (_, i) =>
    Math.floor(((i * Math.SQRT2) % 1) * outputs[0].length),
  );
  const direct = (taps: Float32Array, input: Float32Array, n: number) => {
    let sum = 0;
    for (let k = Math.min(n, taps.length - 1); k >= 0; k--) sum += taps[k] * input[n - k];
    return sum;
  };
  const errors = outputs.map((output, side) => {
    const expected = frames.map((n) =>
      channels.length === 4
        ? direct(channels[side], inputs[0], n) + direct(channels[2 + side], inputs.at(-1)!, n)
        : direct(channels[side % channels.length], inputs[side % inputs.length], n),
    );
    return errorDb(
      frames.map((n) => output[n]),
      expected,
    );
  });
  return Math.max(...errors);
}

function gainDbAt(taps: Float32Array, hz: number, sampleRateHz = 48_000) {
  let [real, imaginary] = [0, 0];
  taps.forEach((tap, n) => {
    real += tap * Math.cos((2 * Math.PI * hz * n) / sampleRateHz);
    imaginary += tap * Math.sin((2 * Math.PI * hz * n) / sampleRateHz);
  });
  return toDb(Math.hypot(real, imaginary));
}

const PLAIN = 'cab normalize=off';

describe('convolution', () => {
  test('equals the direct sum for any response, routing and block length', async () => {
    const edges = fc.constantFrom(1, 63, 64, 65, 448, 449, 1600, 1601, 1984, 6592, 6593);
    const cases = fc.record({
      taps: fc.oneof(edges, fc.integer({ min: 1, max: 9000 })),
      channelCount: fc.constantFrom(1, 2, 4),
      inputCount: fc.constantFrom(1, 2),
      blockFrames: fc.constantFrom(1, 7, 24, 48, 64, 96, 1000),
    });
    await fc.assert(
      fc.asyncProperty(cases, async ({ taps, channelCount, inputCount, blockFrames }) => {
        const channels = Array.from({ length: channelCount }, (_, seed) => noise(taps, 0.02, 10 + seed));
        const inputs = Array.from({ length: inputCount }, (_, seed) => noise(2 * taps + 500, 0.25, 1 + seed));
        const outputs = await play(PLAIN, channels, inputs, { blockFrames });
        expect(errorAgainstDirect(outputs, channels, inputs)).toBeLessThan(-120);
      }),
      { seed: 5, numRuns: 40 },
    );
  });

  test('equals the direct sum over a response of 10 s', async () => {
    const [channels, inputs] = [[noise(480_000, 0.002, 3)], [noise(520_000)]];
    const [left] = await play('convolver normalize=off mix=1', channels, inputs, { blockFrames: 96 });
    expect(errorAgainstDirect([left], channels, inputs)).toBeLessThan(-120);
  });

  test.skipIf(!hasCorpus)('equals the direct sum for real cabinets and a church', async () => {
    const riff = decode(corpusPath('guitar/riff.wav')).channels[0];
    const inputs = [riff.subarray(0, 120_000), riff.subarray(200_000, 320_000)];
    for (const name of readdirSync(corpusPath('ir'))) {
      const { channels, sampleRateHz } = decode(join(corpusPath('ir'), name));
      const outputs = await play(PLAIN, channels, inputs, {
        fileRateHz: sampleRateHz,
        sampleRateHz,
        blockFrames: 48,
      });
      expect(errorAgainstDirect(outputs, channels, inputs), name).toBeLessThan(-120);
    }
  });

  test.each([
    [44_100, 48_000],
    [44_100, 96_000],
    [96_000, 44_100],
    [22_051, 48_000],
  ])(
    'a response that starts at once keeps its curve from %i Hz to %i Hz',
    async (fileRateHz, sampleRateHz) => {
      const taps = impulse(600);
      new Biquad(fileRateHz).lowpass(5000, 2).process(taps, taps.length);
      const [converted] = await play(PLAIN, [taps], [impulse(2000)], { fileRateHz, sampleRateHz });
      for (const hz of [50, 1000, 3000, 5000]) {
        expect(Math.abs(gainDbAt(converted, hz, sampleRateHz) - gainDbAt(taps, hz, fileRateHz))).toBeLessThan(
          0.05,
        );
      }
    },
  );

  test('normalize makes a quiet file as loud as a loud one', async () => {
    for (const peak of [1e-4, 30]) {
      const [left] = await play('cab', [impulse(9, peak)], [noise(500)]);
      expect(errorDb(left, noise(500))).toBeLessThan(-100);
    }
  });

  test('the cuts are 3 dB down at their frequencies, and mix and level blend', async () => {
    const [cut] = await play(`${PLAIN} lowcut=100 highcut=6000`, [impulse(1)], [impulse(4800)]);
    expect([100, 1000, 6000].map((hz) => Math.round(gainDbAt(cut, hz)) + 0)).toEqual([-3, 0, -3]);
    const [mixed] = await play(`${PLAIN} mix=0.25 level=-20`, [Float32Array.of(0, 1)], [impulse(2)]);
    expect(errorDb(mixed, [0.75, 0.025])).toBeLessThan(-120);
  });

  test.each([
    [[noise(9), noise(9), noise(9)], /h\.wav has 3 channels/],
    [[new Float32Array(9)], /h\.wav is silent/],
    [[new Float32Array(0)], /h\.wav is silent/],
    [[Float32Array.of(1, NaN)], /h\.wav holds samples that are not numbers/],
  ])('a useless response is refused by name (%#)', async (channels, message) => {
    await expect(play('cab', channels, [impulse(1)])).rejects.toThrow(message);
  });
});

describe.each(Object.keys(CABINETS))('the %s cabinet', (model) => {
  test("starts at once, and has a speaker's band at every rate", async () => {
    const [taps, fast] = await Promise.all(
      [48_000, 96_000].map(
        async (rate) => (await render(`cab model=${model}`, impulse(rate / 10), { sampleRateHz: rate })).left,
      ),
    );
    expect(taps.findIndex((tap) => Math.abs(tap) > 0.05)).toBeLessThan(8);
    for (const hz of [25, 12_000, 16_000]) expect(gainDbAt(taps, hz)).toBeLessThan(-12);
    for (const hz of [180, 400, 1000, 3000]) {
      expect(Math.abs(gainDbAt(taps, hz))).toBeLessThan(10);
      expect(gainDbAt(fast, hz, 96_000)).toBeCloseTo(gainDbAt(taps, hz), 0);
    }
  });

  test('keeps the level of a guitar', async () => {
    const riff = synthesiseRiff(16_000);
    const { left } = await render(`cab model=${model}`, riff, { sampleRateHz: 16_000 });
    expect(Math.abs(toDb(rmsOf(left) / rmsOf(riff)))).toBeLessThan(2.5);
  });
});

test.each(Object.entries(ROOMS))(
  'the %s is wide, and decays in its time',
  async (model, { decaySeconds }) => {
    const rate = 16_000;
    const rt60 = decaySeconds[1];
    const { left, right } = await render(`convolver model=${model} mix=1`, impulse(Math.ceil(rt60 * rate)), {
      sampleRateHz: rate,
    });
    expect(errorDb(left, right)).toBeGreaterThan(1);
    new Biquad(rate).bandpass(1000, 2).process(left, left.length);
    const levelDb = (part: number) =>
      toDb(rmsOf(left.subarray(part * left.length, (part + 0.2) * left.length)));
    expect(Math.abs(levelDb(0.1) - levelDb(0.6) - 30)).toBeLessThan(5);
  },
);
