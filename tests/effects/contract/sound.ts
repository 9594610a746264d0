import { readFileSync } from 'node:fs';
import { synthesiseRiff } from '../../../native-audio/dsp/demo-riff';
import { Fft, nextPowerOfTwo } from '../../../native-audio/dsp/fft';
import type { Effect } from '../../../native-audio/effects/define';
import { loudnessDb, noise, random, rmsOf, sine } from '../../support/signals';
import { aliasDb, ALIAS_TONE_HZ, powerSpectrum } from '../../support/spectrum';
import { describeValues, play, randomSettings, RATE_HZ, TEST_PEAK } from './play';

const BAND_EDGES_HZ = [60, 700, 2000, 4000, 7000];
const CELL_SECONDS = 0.08;
const BURST_SECONDS = 0.4;
/** Two reverbs that differ only in how their delays are rounded are about 1.5 dB apart. */
const RATE_TOLERANCE_DB = 2.5;

/** The same burst of many partials at any rate, then silence. */
function burstAt(sampleRateHz: number) {
  const next = random(3);
  const samples = new Float32Array(sampleRateHz);
  const frames = BURST_SECONDS * sampleRateHz;
  for (let partial = 0; partial < 120; partial++) {
    const step = (2 * Math.PI * (80 + 6500 * next() ** 2)) / sampleRateHz;
    const phase = 2 * Math.PI * next();
    let [before, now] = [Math.sin(phase - step), Math.sin(phase)];
    for (let i = 0, bend = 2 * Math.cos(step); i < frames; i++) {
      samples[i] += 0.01 * now;
      const after = bend * now - before;
      before = now;
      now = after;
    }
  }
  return samples.map(
    (sample, i) => sample * Math.min(1, (100 * Math.min(i, Math.abs(frames - i))) / sampleRateHz),
  );
}

/** A coarse spectrogram in dB. */
function cellsOf(samples: Float32Array, sampleRateHz: number) {
  const frames = Math.round(CELL_SECONDS * sampleRateHz);
  return Array.from({ length: 20 }, (_, cell) => {
    const start = Math.round((cell * frames) / 2);
    const powers = powerSpectrum(samples.subarray(start, start + frames), 'hann');
    const edges = BAND_EDGES_HZ.map((hz) => Math.round((2 * hz * powers.length) / sampleRateHz));
    return edges
      .slice(1)
      .map((end, band) => 10 * Math.log10(powers.subarray(edges[band], end).reduce((a, b) => a + b)));
  }).flat();
}

export async function checkRates(effect: Effect) {
  const breaches: string[] = [];
  const rates = [RATE_HZ, 44_100, 96_000];
  const bursts = rates.map(burstAt);
  for (const values of [{}, ...randomSettings(effect, 1)]) {
    let expected: number[] = [];
    for (const [index, sampleRateHz] of rates.entries()) {
      const { sides, rig } = await play(effect, values, bursts[index], { sampleRateHz });
      const cells = cellsOf(sides[0].subarray(rig.latencyFrames), sampleRateHz);
      if (index === 0) expected = cells;
      const floorDb = Math.max(-120, Math.max(...expected) - 40);
      const differences = cells.flatMap((db, cell) =>
        Math.max(db, expected[cell]) > floorDb
          ? [Math.max(db, floorDb) - Math.max(expected[cell], floorDb)]
          : [],
      );
      if (rmsOf(differences) > RATE_TOLERANCE_DB) {
        breaches.push(
          `${describeValues(values)}: its spectrogram at ${sampleRateHz} Hz is ${rmsOf(differences).toFixed(1)} dB from that at ${RATE_HZ} Hz`,
        );
      }
    }
  }
  return breaches;
}

export async function checkLoudness(effect: Effect) {
  const path = process.env.CONTRACT_RIFF;
  const riff = path ? new Float32Array(new Uint8Array(readFileSync(path)).buffer) : synthesiseRiff(RATE_HZ);
  const { sides } = await play(effect, {}, riff);
  return Object.entries(loudnessDb(sides, riff)).flatMap(([name, db]) =>
    Math.abs(db) <= 6 ? [] : [`its ${name} level is ${db.toFixed(1)} dB from bypass`],
  );
}

/** The delay at which the output is most like the input, and how alike they are there, from 0 to 1. */
function bestAlignment(input: Float32Array, output: Float32Array) {
  const size = nextPowerOfTwo(2 * input.length);
  const [real, imaginary, inputReal, inputImaginary] = Array.from(
    { length: 4 },
    () => new Float64Array(size),
  );
  const fft = new Fft(size);
  real.set(output);
  inputReal.set(input);
  fft.forward(real, imaginary);
  fft.forward(inputReal, inputImaginary);
  for (let k = 0; k < size; k++) {
    const product = real[k] * inputReal[k] + imaginary[k] * inputImaginary[k];
    imaginary[k] = imaginary[k] * inputReal[k] - real[k] * inputImaginary[k];
    real[k] = product;
  }
  fft.inverse(real, imaginary);
  let frames = 0;
  for (let lag = 1; lag < input.length; lag++) if (Math.abs(real[lag]) > Math.abs(real[frames])) frames = lag;
  return { frames, likeness: Math.abs(real[frames]) / (input.length * rmsOf(input) * rmsOf(output)) };
}

export async function checkLatency(effect: Effect) {
  const input = noise(8192, TEST_PEAK);
  const { sides, rig } = await play(effect, {}, input);
  const reported = rig.latencyFrames;
  if (reported < 0 || reported > 0.025 * RATE_HZ) return [`it reports ${reported} frames; the most is 25 ms`];
  // An effect with no direct sound, such as a vibrato, has no delay to find. A filter's peak comes a little late.
  const { frames, likeness } = bestAlignment(input, sides[0]);
  const agrees = !(likeness > 0.5) || (frames >= reported - 2 && frames <= reported + 8);
  return agrees ? [] : [`it reports ${reported} frames, and its direct sound comes after ${frames}`];
}

export async function checkAliases(effect: Effect) {
  const breaches: string[] = [];
  for (const sampleRateHz of [44_100, 48_000, 96_000]) {
    const { sides, rig } = await play(effect, {}, sine(ALIAS_TONE_HZ, 1.2, TEST_PEAK, sampleRateHz), {
      sampleRateHz,
    });
    const db = aliasDb(sides[0].subarray(-0.6 * sampleRateHz), sampleRateHz);
    if (!(db <= -70)) breaches.push(`at ${sampleRateHz} Hz its aliases are at ${db.toFixed(1)} dB`);
    if (rig.latencyFrames > 16) breaches.push(`it delays by ${rig.latencyFrames} frames; the most is 16`);
  }
  return breaches;
}
