// Synthetic strings with the faults of real ones, drawn at random from wide ranges.
import { Fft, nextPowerOfTwo } from '../../native-audio/dsp/fft';
import { centsToRatio, noteToHz } from '../../shared/notes';
import { noise, random, rmsOf } from '../support/signals';

export const PLUCK_SECONDS = 0.25;
/** The stretch over which a string's true pitch is taken, as for the recordings. */
const TRUTH_SECONDS = [1.25, 2.25];

export function dice(seed: number) {
  const next = random(seed);
  for (let i = 0; i < 8; i++) next();
  const between = (low: number, high: number) => low + (high - low) * next();
  return {
    between,
    logBetween: (low: number, high: number) => Math.exp(between(Math.log(low), Math.log(high))),
    normal: (deviation: number) =>
      deviation * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
  };
}
export type Dice = ReturnType<typeof dice>;

export interface StringOptions {
  seconds?: number;
  rateHz?: number;
  startSeconds?: number;
  /** The first partial's level against what the pluck and the pickup would give it. */
  fundamentalDb?: number;
  /** How fast the first partial dies, in nepers a second. */
  decay?: number;
  /** A turn of the peg: cents to add at each time. */
  bend?: (seconds: number) => number;
}

/**
 * A plucked stiff string. Each partial strays from its place, is two (one for each plane of vibration, which beat),
 * and starts sharp and sinks as the string's swing dies. Returns the sound, and its first partial alone.
 */
export function pluck(hz: number, roll: Dice, options: StringOptions = {}) {
  const { seconds = 2.3, rateHz = 12_000, startSeconds = PLUCK_SECONDS, fundamentalDb = 0, bend } = options;
  const stiffness = roll.logBetween(1e-5, hz < 70 ? 5e-4 : 2e-4);
  const pluckPlace = roll.between(0.08, 0.3);
  const pickupPlace = roll.between(0.06, 0.27);
  const tilt = roll.between(0.9, 1.8);
  const decay = options.decay ?? roll.logBetween(0.35, 1.2) * (hz / 150) ** 0.3;
  const glideCents = roll.logBetween(1, 12);
  const strayCents = roll.between(0.5, 2.5);
  const splitCents = roll.normal(2);
  const otherPlane = roll.between(0.02, 0.35);

  const start = Math.round(startSeconds * rateHz);
  const samples = new Float32Array(Math.round(seconds * rateHz));
  let first = samples;
  // The string's own clock, which runs fast while it is stretched.
  const clock = new Float64Array(samples.length - start);
  for (let i = 1; i < clock.length; i++) {
    const cents =
      glideCents * Math.exp((-2 * Math.max(1, decay) * i) / rateHz) + (bend?.((start + i) / rateHz) ?? 0);
    clock[i] = clock[i - 1] + centsToRatio(cents) / rateHz;
  }
  for (let k = 1; k * hz < 2600 && k <= 24; k++) {
    const stray = k === 1 ? 1 : centsToRatio(roll.normal(strayCents));
    const partialHz = k * hz * stray * Math.sqrt((1 + stiffness * k * k) / (1 + stiffness));
    const shape = (place: number) => 0.05 + Math.abs(Math.sin(Math.PI * k * place));
    const levelDb = roll.normal(3) + (k === 1 ? fundamentalDb : 0);
    const amplitude = (shape(pluckPlace) * shape(pickupPlace) * 10 ** (levelDb / 20)) / k ** tilt;
    const partialDecay = decay * (1 + 0.2 * (k - 1)) * roll.logBetween(0.8, 1.25);
    for (const [share, cents, slower] of [
      [1, 0, 1],
      [otherPlane, splitCents / Math.sqrt(k), roll.between(0.6, 1.1)],
    ]) {
      const speed = 2 * Math.PI * partialHz * centsToRatio(cents);
      const phase = roll.between(0, 2 * Math.PI);
      const fall = Math.exp((-partialDecay * slower) / rateHz);
      for (let i = 0, size = amplitude * share; i < clock.length; i++, size *= fall) {
        samples[start + i] += size * Math.min(1, i / (0.002 * rateHz)) * Math.sin(speed * clock[i] + phase);
      }
    }
    if (k === 1) first = samples.slice();
  }
  const gain = 0.05 / rmsOf(samples.subarray(start, start + rateHz / 4));
  return { samples: samples.map((sample) => gain * sample), first };
}

/** The frequency at which a Hann-windowed spectrum peaks over the scored second, by a plain search. */
export function truePitchHz(samples: Float32Array, nearHz: number, rateHz = 12_000) {
  const [from, to] = TRUTH_SECONDS.map((seconds) => Math.round(seconds * rateHz));
  const windowed = Float64Array.from(
    samples.subarray(from, to),
    (sample, i) => sample * Math.sin((Math.PI * i) / (to - from)) ** 2,
  );
  const logPowerAt = (hz: number) => {
    const twiceCos = 2 * Math.cos((2 * Math.PI * hz) / rateHz);
    let [last, before] = [0, 0];
    for (const sample of windowed) [last, before] = [sample + twiceCos * last - before, last];
    return Math.log(last * last + before * before - twiceCos * last * before);
  };
  let hz = nearHz;
  for (const stepHz of [0.4, 0.4, 0.1, 0.02]) {
    const [below, at, above] = [-stepHz, 0, stepHz].map((offset) => logPowerAt(hz + offset));
    hz += (stepHz * (below - above)) / (2 * (below - 2 * at + above));
  }
  return hz;
}

export function addTo(target: Float32Array, source: Float32Array, gain = 1) {
  for (let i = 0; i < Math.min(target.length, source.length); i++) target[i] += gain * source[i];
  return target;
}

export function hum(mainsHz: number, peak: number, frames: number, roll: Dice, rateHz = 12_000) {
  const samples = new Float32Array(frames);
  for (let k = 1; k <= 12; k++) {
    const amplitude = (peak * (k === 1 ? 1 : roll.logBetween(0.2, 2))) / k;
    const phase = roll.between(0, 2 * Math.PI);
    for (let i = 0; i < frames; i++)
      samples[i] += amplitude * Math.sin((2 * Math.PI * k * mainsHz * i) / rateHz + phase);
  }
  return samples;
}

export function rumble(frames: number, peak: number, seed: number, rateHz = 12_000) {
  let level = 0;
  return noise(frames, peak, seed).map(
    (sample) => (level += ((2 * Math.PI * 60) / rateHz) * (6 * sample - level)),
  );
}

/** An acoustic guitar's body, a room and a microphone with little bass, as one impulse response. */
export function roomOf(roll: Dice, rateHz = 12_000) {
  const reverbSeconds = roll.between(0.25, 0.7);
  const wet = roll.logBetween(0.2, 0.8) * Math.sqrt(13.8 / (reverbSeconds * rateHz));
  const response = new Float64Array(Math.round(reverbSeconds * rateHz)).map(
    (_, i) => (i === 0 ? 1 : 0) + wet * roll.normal(1) * Math.exp((-6.9 * i) / (reverbSeconds * rateHz)),
  );
  for (const modeHz of [roll.between(90, 115), roll.between(180, 230), roll.between(350, 450)]) {
    const decay = (Math.PI * modeHz) / roll.between(15, 35);
    const size = (2 * roll.between(1, 3) * decay) / rateHz;
    response.forEach((_, i) => {
      response[i] += size * Math.exp((-decay * i) / rateHz) * Math.cos((2 * Math.PI * modeHz * i) / rateHz);
    });
  }
  const pole = (2 * Math.PI * roll.between(80, 160)) / rateHz;
  for (let pass = 0; pass < 2; pass++) {
    let low = 0;
    response.forEach((sample, i) => (response[i] = sample - (low += pole * (sample - low))));
  }
  return (samples: Float32Array) => {
    const fft = new Fft(nextPowerOfTwo(samples.length + response.length));
    const [real, imaginary, roomRe, roomIm] = Array.from({ length: 4 }, () => new Float64Array(fft.size));
    real.set(samples);
    roomRe.set(response);
    fft.forward(real, imaginary);
    fft.forward(roomRe, roomIm);
    for (let k = 0; k < fft.size; k++) {
      const product = real[k] * roomRe[k] - imaginary[k] * roomIm[k];
      imaginary[k] = real[k] * roomIm[k] + imaginary[k] * roomRe[k];
      real[k] = product;
    }
    fft.inverse(real, imaginary);
    return Float32Array.from(real.subarray(0, samples.length));
  };
}

export type Setting = 'pickup' | 'noisy' | 'microphone';
export const SYNTHETIC_RATE_HZ = 12_000;

/**
 * Strings played together, at any level, through a clean pickup, a hissing and humming one, or a microphone.
 * A null note is a muted string. Returns the sound and each string's true pitch.
 */
export function play(notes: readonly (number | null)[], seed: number, setting: Setting, spreadCents: number) {
  const roll = dice(seed);
  const gapSeconds = roll.between(0.005, 0.03);
  const samples = new Float32Array(2.3 * SYNTHETIC_RATE_HZ);
  const truthHz = notes.map((note, index) => {
    if (note === null) return null;
    const hz = noteToHz(note + roll.between(-spreadCents, spreadCents) / 100);
    const fundamentalDb = hz < 100 ? roll.between(notes.length > 1 ? -12 : -22, 0) : roll.between(-6, 3);
    const string = pluck(hz, roll, { startSeconds: PLUCK_SECONDS + index * gapSeconds, fundamentalDb });
    addTo(samples, string.samples, 10 ** (roll.between(-5, 3) / 20));
    return truePitchHz(string.first, hz);
  });
  const { length } = samples;
  const heard = setting === 'microphone' ? roomOf(roll)(samples) : samples;
  addTo(heard, noise(length, setting === 'pickup' ? 5e-5 : roll.logBetween(2e-4, 1.5e-3), seed));
  if (setting === 'microphone') addTo(heard, rumble(length, 1e-3, seed + 1));
  if (setting === 'noisy') {
    addTo(heard, hum((seed % 2 ? 50 : 60) + roll.normal(0.03), roll.logBetween(2e-4, 2e-3), length, roll));
  }
  const gain = roll.logBetween(0.03, 2);
  return { samples: heard.map((sample) => gain * sample), truthHz };
}
