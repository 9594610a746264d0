import { Fft } from '../../dsp/fft';
import { seededNoise } from '../../dsp/seeded-noise';

export interface Spectrum {
  real: Float64Array;
  imaginary: Float64Array;
}

/** Padded with silence to `size`, a power of two. */
export function spectrumOf(samples: ArrayLike<number>, size: number): Spectrum {
  const spectrum = { real: new Float64Array(size), imaginary: new Float64Array(size) };
  spectrum.real.set(samples);
  new Fft(size).forward(spectrum.real, spectrum.imaginary);
  return spectrum;
}

/** The real signal whose positive frequencies these are. */
export function signalOf({ real, imaginary }: Spectrum): Float64Array {
  const samples = real.map((value) => 2 * value);
  new Fft(real.length).inverse(
    samples,
    imaginary.map((value) => 2 * value),
  );
  return samples;
}

export function meanSquare(samples: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i] ** 2;
  return sum / samples.length;
}

/** One period of noise with exactly the given amplitude at each bin, at a given RMS level. */
export function shapedNoise(
  size: number,
  amplitudeAt: (bin: number) => number,
  rms: number,
  seed: number,
): Float32Array {
  const next = seededNoise(seed);
  const spectrum = { real: new Float64Array(size), imaginary: new Float64Array(size) };
  for (let bin = 1; bin < size / 2; bin++) {
    const phase = Math.PI * next();
    spectrum.real[bin] = amplitudeAt(bin) * Math.cos(phase);
    spectrum.imaginary[bin] = amplitudeAt(bin) * Math.sin(phase);
  }
  const samples = signalOf(spectrum);
  const gain = rms / Math.sqrt(meanSquare(samples));
  return Float32Array.from(samples, (sample) => gain * sample);
}
