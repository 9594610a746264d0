// The delay of a burst of noise, from the peak of its band-limited cross-correlation with what came back.
import { dbToGain } from '../../../shared/units';
import { fadeEnds } from '../../dsp/fade';
import { nextPowerOfTwo } from '../../dsp/fft';
import { meanSquare, shapedNoise, signalOf, spectrumOf, type Spectrum } from './spectrum';

/** Above mains hum and coupling capacitors, and below where converters' filters bend the phase. */
const BAND_HZ = { low: 300, high: 8000 } as const;
const LEAST_BURST_SECONDS = 0.15;
const FADE_SHARE = 1 / 32;
/** In standard deviations. The best of a second's lags of unrelated noise reaches about 5. */
const LEAST_SIGNIFICANCE = 8;
const NEWTON_STEPS = 6;

export interface Echo {
  delayFrames: number;
  /** Negative where the polarity is inverted. */
  gain: number;
  /** Within the band. */
  snrDb: number;
}

function bandBins(size: number, sampleRateHz: number): [first: number, last: number] {
  const highHz = Math.min(BAND_HZ.high, 0.4 * sampleRateHz);
  return [Math.ceil((BAND_HZ.low * size) / sampleRateHz), Math.floor((highHz * size) / sampleRateHz)];
}

/** Each seed gives noise that is unrelated to the others', so a late echo of one run cannot pass for the next. */
export function makeBurst(sampleRateHz: number, rmsDb: number, seed: number): Float32Array {
  const size = nextPowerOfTwo(LEAST_BURST_SECONDS * sampleRateHz);
  const [first, last] = bandBins(size, sampleRateHz);
  return fadeEnds(
    shapedNoise(size, (bin) => (bin >= first && bin <= last ? 1 : 0), dbToGain(rmsDb), seed),
    FADE_SHARE * size,
  );
}

/** The correlation is a sum of cosines, so Newton's method finds its peak between samples with no interpolation. */
function refinePeak(
  { real, imaginary }: Spectrum,
  [first, last]: [number, number],
  lag: number,
): { lag: number; height: number } {
  let [peak, height] = [lag, 0];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    let [slope, curvature] = [0, 0];
    height = 0;
    for (let bin = first; bin <= last; bin++) {
      const omega = (2 * Math.PI * bin) / real.length;
      const [cos, sin] = [Math.cos(omega * peak), Math.sin(omega * peak)];
      const value = real[bin] * cos - imaginary[bin] * sin;
      height += (2 * value) / real.length;
      slope -= omega * (real[bin] * sin + imaginary[bin] * cos);
      curvature -= omega * omega * value;
    }
    peak = Math.min(lag + 1, Math.max(lag - 1, peak - slope / curvature));
  }
  return { lag: peak, height };
}

/** Gives nothing unless the whole burst is in the capture beyond doubt. */
export function findEcho(burst: Float32Array, capture: Float32Array, sampleRateHz: number): Echo | undefined {
  const size = nextPowerOfTwo(capture.length);
  const band = bandBins(size, sampleRateHz);
  const inBand = (value: number, bin: number): number => (bin >= band[0] && bin <= band[1] ? value : 0);
  const sent = spectrumOf(burst, size);
  const whole = spectrumOf(capture, size);
  const heard = { real: whole.real.map(inBand), imaginary: whole.imaginary.map(inBand) };
  const cross = {
    real: heard.real.map((value, bin) => value * sent.real[bin] + heard.imaginary[bin] * sent.imaginary[bin]),
    imaginary: heard.imaginary.map(
      (value, bin) => value * sent.real[bin] - heard.real[bin] * sent.imaginary[bin],
    ),
  };
  const correlation = signalOf(cross);
  let best = 0;
  for (let lag = 1; lag < size; lag++)
    if (Math.abs(correlation[lag]) > Math.abs(correlation[best])) best = lag;
  if (best > capture.length - burst.length) return undefined;

  const { lag, height } = refinePeak(cross, band, best);
  const sentPower = meanSquare(burst);
  const gain = height / (burst.length * sentPower);
  // Against what was heard at that very time, so that a click or a plucked string is no match.
  const share = Math.min(
    1,
    (gain ** 2 * sentPower) / meanSquare(signalOf(heard).subarray(best, best + burst.length)),
  );
  const independentSamples = (2 * (band[1] - band[0]) * burst.length) / size;
  if (!(share * independentSamples > LEAST_SIGNIFICANCE ** 2)) return undefined;
  return { delayFrames: lag, gain, snrDb: 10 * Math.log10(share / (1 - share)) };
}
