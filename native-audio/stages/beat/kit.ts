// Drum and metronome sounds, synthesised once for a sample rate, off the audio thread.
import { DRUMS, type Drum } from '../../../shared/drum-patterns';
import { sharedFloats } from '../shared-arrays';

export const SOUNDS = [...DRUMS, 'tick', 'tock'] as const;

/** A sine that may fall in pitch, as a struck skin does. */
interface Tone {
  hz: number;
  level: number;
  decayMs: number;
  startHz?: number;
}

/** A band of noise: snare wires, a beater, a cymbal's wash. */
interface Hiss {
  hz: number;
  q: number;
  level: number;
  decayMs: number;
}

const PITCH_FALL_MS = 22;
const ATTACK_MS = 0.3;
/** A sound lasts this many of its slowest decay times, which takes it 52 dB down. */
const DECAYS = 6;
const INAUDIBLE = 1e-5;
const HIGHEST_SHARE_OF_RATE = 0.42;
/** Noise is scaled to be as dense at every rate as it is at this one. */
const NOISE_RATE_HZ = 48_000;

/** Partials in no harmonic ratio, which is what makes metal sound like metal. */
const metal = (lowestHz: number, level: number, decayMs: number): Tone[] =>
  [1, 1.19, 1.47, 1.62, 1.93, 2.31, 2.66].map((ratio) => ({
    hz: lowestHz * ratio,
    level,
    decayMs: decayMs / ratio,
  }));

const RECIPES: Record<Drum | 'tick' | 'tock', (Tone | Hiss)[]> = {
  kick: [
    { hz: 52, startHz: 165, level: 0.62, decayMs: 85 },
    { hz: 2800, q: 0.8, level: 0.3, decayMs: 5 },
  ],
  snare: [
    { hz: 186, startHz: 240, level: 0.26, decayMs: 40 },
    { hz: 332, startHz: 380, level: 0.13, decayMs: 28 },
    { hz: 3400, q: 0.5, level: 0.42, decayMs: 55 },
  ],
  rim: [
    { hz: 470, level: 0.2, decayMs: 12 },
    { hz: 1680, level: 0.16, decayMs: 8 },
    { hz: 3000, q: 1, level: 0.25, decayMs: 4 },
  ],
  hat: [{ hz: 9500, q: 1.4, level: 0.2, decayMs: 17 }, ...metal(4700, 0.008, 25)],
  openHat: [{ hz: 8800, q: 1.4, level: 0.15, decayMs: 90 }, ...metal(4700, 0.008, 140)],
  ride: [{ hz: 7500, q: 1.6, level: 0.06, decayMs: 170 }, ...metal(3150, 0.013, 280)],
  tick: [
    { hz: 1760, level: 0.5, decayMs: 9 },
    { hz: 4130, level: 0.1, decayMs: 3 },
  ],
  tock: [
    { hz: 1175, level: 0.4, decayMs: 9 },
    { hz: 2760, level: 0.08, decayMs: 3 },
  ],
};

const stepOver = (ms: number, sampleRateHz: number): number => Math.exp(-1000 / (ms * sampleRateHz));

function addTone(
  samples: Float32Array,
  { hz, startHz = hz, level, decayMs }: Tone,
  sampleRateHz: number,
): void {
  if (startHz > HIGHEST_SHARE_OF_RATE * sampleRateHz) return;
  const [decay, fall] = [stepOver(decayMs, sampleRateHz), stepOver(PITCH_FALL_MS, sampleRateHz)];
  let [gain, extraHz, phase] = [level, startHz - hz, 0];
  for (let i = 0; i < samples.length && gain > INAUDIBLE; i++, gain *= decay, extraHz *= fall) {
    samples[i] += gain * Math.sin(phase);
    phase += (2 * Math.PI * (hz + extraHz)) / sampleRateHz;
  }
}

/** Seeded noise through a state-variable band-pass. */
function addHiss(samples: Float32Array, { hz, q, level, decayMs }: Hiss, sampleRateHz: number): void {
  const g = Math.tan(Math.PI * Math.min(HIGHEST_SHARE_OF_RATE, hz / sampleRateHz));
  const decay = stepOver(decayMs, sampleRateHz);
  let gain = (level / q) * Math.sqrt(sampleRateHz / NOISE_RATE_HZ);
  let [seed, bandState, lowState] = [hz, 0, 0];
  for (let i = 0; i < samples.length && gain > INAUDIBLE; i++, gain *= decay) {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) | 0;
    const band = (bandState + g * (seed / 2 ** 31 - lowState)) / (1 + g * (g + 1 / q));
    bandState = 2 * band - bandState;
    lowState += 2 * g * band;
    samples[i] += gain * band;
  }
}

function synthesise(parts: (Tone | Hiss)[], sampleRateHz: number): Float32Array {
  const lengthMs = DECAYS * Math.max(...parts.map(({ decayMs }) => decayMs));
  const samples = sharedFloats(Math.ceil((lengthMs * sampleRateHz) / 1000));
  for (const part of parts) {
    if ('q' in part) addHiss(samples, part, sampleRateHz);
    else addTone(samples, part, sampleRateHz);
  }
  const attackFrames = (ATTACK_MS * sampleRateHz) / 1000;
  const releaseFrames = samples.length / DECAYS;
  for (let i = 0; i < samples.length; i++)
    samples[i] *= Math.min(1, i / attackFrames, (samples.length - i) / releaseFrames);
  return samples;
}

/** In the order of SOUNDS, in shared memory. */
export function synthesiseKit(sampleRateHz: number): Float32Array[] {
  return SOUNDS.map((sound) => synthesise(RECIPES[sound], sampleRateHz));
}
