// Noise, distortion and frequency response, from 20 Hz to 20 kHz and unweighted. A full-scale sine is 0 dBFS.
import { dbToGain } from '../../../shared/units';
import { nextPowerOfTwo } from '../../dsp/fft';
import { shapedNoise, spectrumOf } from './spectrum';

/** Prime, so that it visits every code of a converter. */
export const TONE_HZ = 997;
const BAND_HZ = { low: 20, high: 20_000 } as const;
const LEAST_WINDOW_SECONDS = 0.6;
/** Under a sin⁸ window, a tone's skirt is below -150 dB this many bins from it. */
const WINDOW_POWER = 8;
const SKIRT_BINS = 12;
const HARMONICS = 10;
/** What a digital loop reads, in place of minus infinity. */
const FLOOR_DB = -200;
const BANDS_PER_OCTAVE = 6;
const REFERENCE_HZ = 1000;

/** The length of a stretch that the functions below take. */
export function windowFrames(sampleRateHz: number): number {
  return nextPowerOfTwo(LEAST_WINDOW_SECONDS * sampleRateHz);
}

const toDb = (power: number): number => Math.max(FLOOR_DB, 10 * Math.log10(power));
const highestHz = (sampleRateHz: number): number => Math.min(BAND_HZ.high, 0.46 * sampleRateHz);
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The band's bins, scaled so that a full-scale sine's add up to 1. */
function bandPowers(samples: Float32Array, sampleRateHz: number): { bin: number; power: number }[] {
  const size = samples.length;
  const window = Array.from(samples, (_, i) => Math.sin((Math.PI * i) / size) ** WINDOW_POWER);
  const { real, imaginary } = spectrumOf(
    window.map((weight, i) => weight * samples[i]),
    size,
  );
  const scale = 4 / (size * sum(window.map((weight) => weight ** 2)));
  const first = Math.ceil((BAND_HZ.low * size) / sampleRateHz);
  const last = Math.floor((highestHz(sampleRateHz) * size) / sampleRateHz);
  return Array.from({ length: last - first + 1 }, (_, index) => {
    const bin = first + index;
    return { bin, power: scale * (real[bin] ** 2 + imaginary[bin] ** 2) };
  });
}

export function noiseLevelDbfs(samples: Float32Array, sampleRateHz: number): number {
  return toDb(sum(bandPowers(samples, sampleRateHz).map(({ power }) => power)));
}

export interface ToneAnalysis {
  toneDbfs: number;
  /** All but the tone. */
  residualDbfs: number;
  /** All but the tone and its first harmonics. */
  noiseDbfs: number;
}

export function analyseTone(samples: Float32Array, sampleRateHz: number): ToneAnalysis {
  const bins = bandPowers(samples, sampleRateHz);
  const toneBin = (TONE_HZ * samples.length) / sampleRateHz;
  const parts = { tone: [] as number[], harmonics: [] as number[], noise: [] as number[] };
  for (const { bin, power } of bins) {
    const order = Math.round(bin / toneBin);
    const isPartial = order >= 1 && order <= HARMONICS && Math.abs(bin - order * toneBin) <= SKIRT_BINS;
    parts[!isPartial ? 'noise' : order === 1 ? 'tone' : 'harmonics'].push(power);
  }
  // The noise goes on under the partials.
  const noisePerBin = sum(parts.noise) / parts.noise.length;
  return {
    toneDbfs: toDb(sum(parts.tone)),
    residualDbfs: toDb(sum(parts.noise) + sum(parts.harmonics) + noisePerBin * parts.tone.length),
    noiseDbfs: toDb(noisePerBin * bins.length),
  };
}

/** One period of pink noise over the band. */
export function makePinkPeriod(sampleRateHz: number, rmsDb: number): Float32Array {
  const size = windowFrames(sampleRateHz);
  const hzOf = (bin: number): number => (bin * sampleRateHz) / size;
  const amplitudeAt = (bin: number): number =>
    hzOf(bin) > BAND_HZ.low / 2 && hzOf(bin) < 1.07 * highestHz(sampleRateHz) ? 1 / Math.sqrt(bin) : 0;
  return shapedNoise(size, amplitudeAt, dbToGain(rmsDb), 1);
}

/** From any one period of the settled return, in sixths of an octave against 1 kHz. */
export function frequencyResponse(
  period: Float32Array,
  returned: Float32Array,
  sampleRateHz: number,
): { hz: number; db: number }[] {
  const size = period.length;
  const [sent, heard] = [spectrumOf(period, size), spectrumOf(returned, size)];
  const gainDbAt = (hz: number): number => {
    const [first, last] = [-0.5, 0.5].map((side) =>
      Math.round((hz * 2 ** (side / BANDS_PER_OCTAVE) * size) / sampleRateHz),
    );
    let [sentPower, heardPower] = [0, 0];
    for (let bin = first; bin <= last; bin++) {
      sentPower += sent.real[bin] ** 2 + sent.imaginary[bin] ** 2;
      heardPower += heard.real[bin] ** 2 + heard.imaginary[bin] ** 2;
    }
    return toDb(heardPower / sentPower);
  };
  const span = highestHz(sampleRateHz) / BAND_HZ.low;
  const steps = Math.round(BANDS_PER_OCTAVE * Math.log2(span));
  const referenceDb = gainDbAt(REFERENCE_HZ);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const hz = Number((BAND_HZ.low * span ** (step / steps)).toPrecision(3));
    return { hz, db: gainDbAt(hz) - referenceDb };
  });
}
