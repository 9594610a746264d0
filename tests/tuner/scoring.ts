// Scores the tuner as the corpus prescribes: the median of the readings from 1.75 s to 2.25 s against the truth.
import { readFileSync } from 'node:fs';
import { Tuner, type TunerFrame, type TunerOptions } from '../../native-audio/analysis/tuner/tuner';
import { centsBetween, hzToNote } from '../../shared/notes';
import { findTuning, TUNINGS } from '../../shared/tunings';
import { corpusPath } from '../support/corpus';
import { PLUCK_SECONDS } from './strings';

export interface Take {
  samples: Float32Array;
  rateHz: number;
  /** Null for a muted string. */
  truthHz: (number | null)[];
}
export interface StrumTake extends Take {
  tuning: string;
  capo: number;
}

export function quantile(values: readonly number[], part: number) {
  const sorted = values.toSorted((first, second) => (first === second ? 0 : first - second));
  const at = part * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  return below === above ? below : below + (above - below) * (at % 1);
}
export const median = (values: readonly number[]) => quantile(values, 0.5);
export const shareWithin = (errors: readonly number[], cents: number) =>
  errors.filter((error) => error <= cents).length / errors.length;

/** A miss counts as an endless error. */
export const errorCents = (readingsHz: readonly number[], truthHz: number) =>
  readingsHz.length === 0 ? Infinity : Math.abs(centsBetween(median(readingsHz), truthHz));
const isScored = ({ time }: { time: number }) => time >= 1.75 && time <= 2.25;

export function listen(samples: Float32Array, rateHz: number, options: Partial<TunerOptions> = {}) {
  return new Tuner(rateHz, { mode: 'auto', a4Hz: 440, tunings: [TUNINGS[0]], capo: 0, ...options }).push(
    samples,
  );
}

export const notesOf = (frames: TunerFrame[]) =>
  frames.flatMap(({ time, reading }) => (reading?.kind === 'single' ? { time, ...reading } : []));
export const strumsOf = (frames: TunerFrame[]) =>
  frames.flatMap(({ time, reading }) => (reading?.kind === 'strum' ? { time, ...reading } : []));

/** In the automatic mode, so that a note taken for a strum is a miss. */
export function scoreNote({ samples, rateHz, truthHz: [hz] }: Take) {
  const readings = notesOf(listen(samples, rateHz));
  const note = Math.round(hzToNote(hz!));
  return {
    error: errorCents(
      readings.filter(isScored).map((reading) => reading.hz),
      hz!,
    ),
    delay: (readings.find((reading) => reading.note === note)?.time ?? Infinity) - PLUCK_SECONDS,
    /** Readings more than a semitone off, at any time. */
    wrong: readings.filter((reading) => Math.abs(centsBetween(reading.hz, hz!)) > 100).length,
  };
}

export function scoreStrum({ samples, rateHz, truthHz, tuning, capo }: StrumTake) {
  const readings = strumsOf(listen(samples, rateHz, { tunings: [findTuning(tuning, TUNINGS)], capo }));
  const scored = readings.filter(isScored);
  const heardHz = truthHz.map((_, string) => scored.flatMap(({ strings }) => strings[string]?.hz ?? []));
  const complete = readings.find(({ strings }) =>
    strings.every((string, at) => string || truthHz[at] === null),
  );
  return {
    /** NaN for a muted string. */
    errors: truthHz.map((hz, string) => (hz === null ? Number.NaN : errorCents(heardHz[string], hz))),
    /** Muted strings that were shown in most of the readings. */
    ghosts: truthHz.filter((hz, string) => hz === null && heardHz[string].length > scored.length / 2).length,
    delay: (complete?.time ?? Infinity) - PLUCK_SECONDS,
  };
}

/** The tuning that `auto` names a second after the strum. */
export function recognisedTuning({ samples, rateHz }: Take) {
  const frames = listen(samples.subarray(0, (PLUCK_SECONDS + 1) * rateHz), rateHz, { tunings: TUNINGS });
  return strumsOf(frames).at(-1)?.tuning.id;
}

/** The corpus is plain 16-bit mono at 48 kHz. */
function readPcm(path: string) {
  const bytes = readFileSync(path);
  const start = bytes.indexOf('data') + 8;
  return new Float32Array((bytes.length - start) >> 1).map(
    (_, i) => bytes.readInt16LE(start + 2 * i) / 32_768,
  );
}

export function recordings() {
  const truth: {
    notes: { file: string; hz: number }[];
    strums: { file: string; tuning: string; capo: number; strings: { hz: number }[] }[];
  } = JSON.parse(readFileSync(corpusPath('guitar/truth.json'), 'utf8'));
  const load = (file: string) => {
    const path = corpusPath('guitar', file);
    return { path, samples: readPcm(path), rateHz: 48_000 };
  };
  return {
    notes: truth.notes.map(({ file, hz }) => ({ ...load(file), truthHz: [hz], bass: file.includes('bass') })),
    strums: truth.strums.map(({ file, tuning, capo, strings }) => ({
      ...load(file),
      tuning,
      capo,
      truthHz: strings.map(({ hz }) => hz),
    })),
  };
}
