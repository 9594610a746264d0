import { join } from 'node:path';
import { noteToHz } from '../../shared/notes';
import { encode } from '../support/ffmpeg';
import { scratchFolder } from '../support/process';
import { sine } from '../support/signals';
import { addTo, SYNTHETIC_RATE_HZ as RATE_HZ } from './strings';

/** Strings that do not waver, so that a test can tell exactly what is shown. Notes may have fractions. */
export function steadyStrings(notes: number[], seconds: number) {
  const samples = new Float32Array(seconds * RATE_HZ);
  for (const note of notes) {
    for (const k of [1, 2, 3]) addTo(samples, sine(k * noteToHz(note), seconds, 0.05 / k, RATE_HZ));
  }
  return samples.fill(0, 0, 0.1 * RATE_HZ);
}

/** In standard tuning: far flat, flat, in tune, muted, sharp and far sharp. */
export const EVERY_STATE = [39.6, 44.92, 50, 59.12, 64.3];

export function fileOf(...parts: Float32Array[]) {
  const path = join(scratchFolder(), 'guitar.wav');
  encode(path, [Float32Array.from(parts.flatMap((part) => [...part]))], RATE_HZ);
  return path;
}
