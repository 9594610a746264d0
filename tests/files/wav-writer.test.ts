import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openAudio, readAudio } from '../../electron/files/audio-reader';
import { WAV_BITS, WavWriter } from '../../electron/files/wav-writer';
import { decode } from '../support/ffmpeg';
import { scratchFolder } from '../support/process';
import { noise, peakOf } from '../support/signals';

const path = join(scratchFolder(), 'written.wav');

test.each([
  ['16', 2 ** -16],
  ['24', 2 ** -24],
  ['32f', 0],
] as const)('ffmpeg and sox read %s bits, within half a step', async (bits, tolerance) => {
  const channels = [noise(1001, 0.99, 1), noise(1001, 0.99, 2)];
  const writer = await WavWriter.create(path, { sampleRateHz: 44_100, channelCount: 2, bits });
  await writer.write(channels);
  await writer.close();
  const read = decode(path);
  expect(read.sampleRateHz).toBe(44_100);
  for (const side of [0, 1])
    expect(peakOf(channels[side].map((sample, i) => sample - read.channels[side][i]))).toBeLessThanOrEqual(
      tolerance,
    );
  expect(execFileSync('sh', ['-c', 'soxi -s "$0" 2>&1', path]).toString()).toBe('1001\n');
});

test('any samples in any pieces come back, held within full scale as integers', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...WAV_BITS),
      fc.array(fc.float32Array({ minLength: 1 }), { minLength: 1 }),
      async (bits, pieces) => {
        const writer = await WavWriter.create(path, { sampleRateHz: 8000, channelCount: 1, bits });
        for (const piece of pieces) await writer.write([piece]);
        await writer.close();
        const [read] = (await readAudio(path, 1)).channels;
        const written = pieces.flatMap((piece) => [...piece]);
        if (bits === '32f') expect([...read]).toEqual(written);
        else
          written.forEach((sample, i) =>
            expect(read[i]).toBeCloseTo(Math.max(-1, Math.min(1, sample || 0)), 4),
          );
      },
    ),
    { seed: 1, numRuns: 30 },
  ));

test('a file that grows past 4 GB becomes RF64, and reads to its end', async () => {
  const writer = await WavWriter.create(path, { sampleRateHz: 48_000, channelCount: 2, bits: '32f' });
  // Skipping ahead leaves a hole in the file, which takes no disk space.
  const startFrame = (writer.frames = 2 ** 29 - 500);
  const channels = [noise(1000, 0.5, 1), noise(1000, 0.5, 2)];
  await writer.write(channels);
  await writer.close();
  const entries = ['-show_entries', 'stream=duration_ts', '-of', 'csv=p=0'];
  expect(Number(execFileSync('ffprobe', ['-v', 'error', ...entries, path]))).toBe(startFrame + 1000);
  const source = await openAudio(path);
  expect((await source.blocks(startFrame).next()).value).toEqual(channels);
  await source.close();
});
