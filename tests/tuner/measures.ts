// Each function plays a set of signals to the tuner and returns what it read. Tests and the benchmark share them.
import { Display } from '../../native-audio/analysis/tuner/display';
import { Tuner, type TunerOptions } from '../../native-audio/analysis/tuner/tuner';
import { centsBetween, centsToRatio, noteToHz } from '../../shared/notes';
import { TUNINGS, type Tuning } from '../../shared/tunings';
import { noise, rmsOf, sine } from '../support/signals';
import {
  listen,
  notesOf,
  recognisedTuning,
  recordings,
  scoreNote,
  scoreStrum,
  strumsOf,
  type StrumTake,
} from './scoring';
import {
  addTo,
  dice,
  hum,
  play,
  pluck,
  PLUCK_SECONDS,
  rumble,
  SYNTHETIC_RATE_HZ as RATE_HZ,
  type Setting,
} from './strings';

const STANDARD = TUNINGS[0];
const range = (count: number) => Array.from({ length: count }, (_, index) => index);

export function corpusScores() {
  const { notes, strums } = recordings();
  return {
    notes: notes.map((take) => ({ ...scoreNote(take), bass: take.bass })),
    strums: strums.map((take) => ({
      ...scoreStrum(take),
      tuning: take.tuning,
      recognised: take.capo === 0 ? recognisedTuning(take) : undefined,
    })),
  };
}

/** The worst error of any reading after half a second, for a sine and for a tone with a weak fundamental. */
export function steadyToneErrors(rateHz: number) {
  return [23, 28, 40, 45, 55, 64, 69, 81, 88].flatMap((note, index) =>
    [[1], [0.1, 1, 0.7, 0.5]].map((gains) => {
      const hz = noteToHz(note + (11 * index - 43) / 100);
      const samples = new Float32Array(0.8 * rateHz);
      gains.forEach((gain, k) => addTo(samples, sine((k + 1) * hz, 0.8, 0.2, rateHz), gain));
      const readings = notesOf(listen(samples, rateHz)).filter(({ time }) => time > 0.55);
      return Math.max(
        readings.length > 0 ? 0 : Infinity,
        ...readings.map((one) => Math.abs(centsBetween(one.hz, hz))),
      );
    }),
  );
}

/** Every `step`th note from the lowest to E6. */
export function syntheticNotes(setting: Setting, lowest: number, step: number, seed = 7000) {
  return range(Math.floor((88 - lowest) / step) + 1).map((index) => {
    const note = lowest + step * index;
    return { note, ...scoreNote({ ...play([note], seed + note, setting, 35), rateHz: RATE_HZ }) };
  });
}

/** Each open string in turn, while the other five ring in sympathy 28 dB below it. */
export function sympatheticNotes() {
  return STANDARD.notes.map((note) => {
    const { samples, truthHz } = play([note], note, 'pickup', 20);
    const gain = (0.04 * rmsOf(samples.subarray(0.25 * RATE_HZ, 0.5 * RATE_HZ))) / 0.05;
    for (const other of STANDARD.notes) {
      if (other !== note) addTo(samples, pluck(noteToHz(other), dice(other + note)).samples, gain);
    }
    return scoreNote({ samples, truthHz, rateHz: RATE_HZ });
  });
}

function strumOf(
  tuning: Tuning,
  seed: number,
  setting: Setting,
  spreadCents: number,
  capo = 0,
  muted = -1,
): StrumTake {
  const notes = tuning.notes.map((note, string) => (string === muted ? null : note + capo));
  return { ...play(notes, seed, setting, spreadCents), rateHz: RATE_HZ, tuning: tuning.id, capo };
}

/** From nearly in tune, where partials collide worst, to a semitone off; every fifth under a capo. */
export function syntheticStrums(setting: Setting, count: number, seed = 8000) {
  const spreads = [2, 10, 30, 97];
  return range(count).map((i) =>
    scoreStrum(strumOf(STANDARD, seed + i, setting, spreads[i % 4], i % 5 === 4 ? 7 - (i % 7) : 0)),
  );
}

export function mutedStrums(setting: Setting, count: number, seed = 9000) {
  return range(count).map((i) =>
    scoreStrum(strumOf(STANDARD, seed + i, setting, i < count / 2 ? 3 : 20, 0, i % 6)),
  );
}

export function everyTuning(setting: Setting, seed = 10_000) {
  return TUNINGS.map((tuning, index) => {
    const take = strumOf(tuning, seed + index, setting, 25);
    return { ...scoreStrum(take), tuning: tuning.id, recognised: recognisedTuning(take) };
  });
}

/** The number of readings from sounds that have no pitch, in every mode. */
export function falseReadings() {
  const frames = 2 * RATE_HZ;
  const hiss = (peak: number) => noise(frames, peak, 3);
  const late = (samples: Float32Array) => samples.fill(0, 0, RATE_HZ / 2);
  const sounds: Record<string, Float32Array> = {
    silence: new Float32Array(frames),
    offset: new Float32Array(frames).fill(0.2),
    hiss: hiss(0.1),
    'hiss that starts late': late(hiss(0.1)),
    rumble: rumble(frames, 0.05, 4),
    knocks: rumble(frames, 0.3, 5).map(
      (sample, i) => sample * Math.exp((-30 * ((i + 3000) % 6000)) / RATE_HZ),
    ),
    'broken samples': hiss(0.01).map((sample, i) =>
      i % 1000 === 0 ? [Number.NaN, Infinity][i % 3] : sample,
    ),
  };
  for (const hz of [50, 49.85, 60, 60.1]) {
    sounds[`a sine at ${hz} Hz`] = sine(hz, 2, 0.05, RATE_HZ);
    sounds[`hum at ${hz} Hz`] = hum(hz, 0.02, frames, dice(hz));
    sounds[`hum at ${hz} Hz in hiss`] = addTo(hum(hz, 0.003, frames, dice(hz + 1)), hiss(0.003));
    sounds[`hum at ${hz} Hz that starts late`] = late(hum(hz, 0.02, frames, dice(hz + 2)));
  }
  for (const hz of [50, 60]) {
    sounds[`a rectifier's buzz from ${hz} Hz`] = sine(hz, 2, 0.05, RATE_HZ).map(Math.abs);
    sounds[`a dimmer's buzz from ${hz} Hz`] = sine(hz, 2, 0.05, RATE_HZ).map(
      (sample) => sample ** 15 / 0.05 ** 14,
    );
  }
  const modes: Partial<TunerOptions>[] = [
    { mode: 'single' },
    { mode: 'strum', tunings: TUNINGS },
    { mode: 'auto' },
  ];
  return Object.entries(sounds).flatMap(([sound, samples]) =>
    modes.flatMap((options) => {
      const count = listen(samples, RATE_HZ, options).filter(({ reading }) => reading).length;
      return count > 0 ? `${sound}, ${options.mode}: ${count}` : [];
    }),
  );
}

function watch(samples: Float32Array) {
  const display = new Display(1);
  return listen(samples, RATE_HZ).map((frame) => ({ time: frame.time, ...display.update(frame) }));
}

/** What the display shows while a note sinks into hiss and hum. */
export function dyingNote(note: number, seed: number) {
  const roll = dice(seed);
  const { samples } = pluck(noteToHz(note), roll, { seconds: 10, decay: 1.5 });
  addTo(
    addTo(samples, noise(samples.length, 1e-3, seed)),
    hum(seed % 2 ? 50 : 60, 1e-3, samples.length, roll),
  );
  return watch(samples);
}

/** What is shown at the end of each second, as strings and strums follow one another and all ring on. */
export function session(events: number[][], seed: number) {
  const roll = dice(seed);
  const samples = new Float32Array(events.length * RATE_HZ);
  events.forEach((notes, second) =>
    notes.forEach((note, string) => {
      // Striking a string ends its last note.
      const next = events.findIndex((later, at) => at > second && later.includes(note));
      const options = {
        seconds: next < 0 ? events.length : next + 0.1,
        startSeconds: second + 0.1 + 0.015 * string,
        decay: 0.9,
      };
      addTo(samples, pluck(noteToHz(note) * centsToRatio(roll.between(-8, 8)), roll, options).samples);
    }),
  );
  const shown = watch(addTo(samples, noise(samples.length, 1e-4)));
  return events.map((_, second) => {
    const display = shown.findLast(({ time }) => time <= second + 1)!;
    if (display.kind === 'strum') return display.strings.flatMap(({ pitch }) => pitch?.note ?? []);
    return display.kind === 'single' ? [display.pitch.note] : [];
  });
}

/** One string's cents at each reading, while its peg takes it from 30 cents flat to pitch between 1.5 s and 2.5 s. */
export function pegTurn(notes: number[], turned: number) {
  const roll = dice(11);
  const samples = new Float32Array(4 * RATE_HZ);
  const bend = (seconds: number) => -30 * Math.min(1, Math.max(0, 2.5 - seconds));
  for (const note of notes) {
    addTo(
      samples,
      pluck(noteToHz(note), roll, { seconds: 4, decay: 0.5, bend: note === turned ? bend : undefined })
        .samples,
    );
  }
  const frames = listen(samples, RATE_HZ);
  return [
    ...notesOf(frames),
    ...strumsOf(frames).flatMap(({ time, strings }) =>
      strings.flatMap((one) => (one?.note === turned ? { time, ...one } : [])),
    ),
  ].map(({ time, cents }) => ({ time, cents }));
}

/** The share of one core, while each recording is fed in blocks as the live worker does. */
export function loadOf(takes: { samples: Float32Array; rateHz: number }[], options: Partial<TunerOptions>) {
  const start = process.cpuUsage();
  let seconds = 0;
  for (const { samples, rateHz } of takes) {
    const tuner = new Tuner(rateHz, { mode: 'auto', a4Hz: 440, tunings: [STANDARD], capo: 0, ...options });
    const display = new Display(1);
    for (let at = 0; at < samples.length; at += 576) {
      for (const frame of tuner.push(samples.subarray(at, at + 576))) display.update(frame);
    }
    seconds += samples.length / rateHz;
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6 / seconds;
}

/** The error in cents of each reading of one string of a strum, while it fades beside a line that lasts. */
export function fadingBeside(
  string: number,
  cents: number,
  decay: number,
  line: { hz: number; peak: number },
) {
  const samples = new Float32Array(2.3 * RATE_HZ);
  const ring = (hz: number, peak: number, decayPerSecond: number) =>
    addTo(
      samples,
      sine(hz, 2.3, peak, RATE_HZ).map((sample, i) => {
        const age = i / RATE_HZ - PLUCK_SECONDS;
        return age < 0 ? 0 : sample * Math.exp(-decayPerSecond * age);
      }),
    );
  const stringsHz = STANDARD.notes.map((note, at) => noteToHz(note + (at === string ? cents / 100 : 0)));
  stringsHz.forEach((hz, at) => {
    for (const k of [1, 2, 3, 4]) ring(k * hz, 0.05 / k, at === string ? decay : 0.7);
  });
  ring(line.hz, line.peak, 0.3);
  return strumsOf(listen(samples, RATE_HZ)).flatMap(({ strings }) => {
    const hz = strings[string]?.hz;
    return hz === undefined ? [] : Math.abs(centsBetween(hz, stringsHz[string]));
  });
}
