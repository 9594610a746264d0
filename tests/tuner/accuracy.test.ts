import { describe, expect, test } from 'vitest';
import { TUNINGS } from '../../shared/tunings';
import { hasCorpus } from '../support/corpus';
import { measures } from './bundled';
import { median, shareWithin } from './scoring';

const [B_STRING, HIGH_E_STRING] = [4, 5];
const STRUM = [...TUNINGS[0].notes];

function expectGoodStrums(strums: { errors: number[] }[]) {
  const errors = strums.flatMap((strum) => strum.errors);
  expect(median(errors)).toBeLessThanOrEqual(0.25);
  expect(shareWithin(errors, 1)).toBeGreaterThanOrEqual(0.9);
  for (const string of [B_STRING, HIGH_E_STRING]) {
    expect(median(strums.map((strum) => strum.errors[string]))).toBeLessThanOrEqual(1);
  }
}

test.skipIf(!hasCorpus)('recorded notes and strums meet every target', () => {
  const { notes, strums } = measures.corpusScores();
  const errors = notes.map(({ error }) => error);
  expect(median(errors)).toBeLessThanOrEqual(0.1);
  expect(shareWithin(errors, 0.5)).toBeGreaterThanOrEqual(0.95);
  expect(notes.filter(({ wrong, delay, bass }) => wrong > 0 || delay > (bass ? 0.25 : 0.15))).toEqual([]);
  expectGoodStrums(strums.filter(({ tuning }) => tuning === 'standard'));
  expect(strums.filter(({ delay }) => delay > 0.7)).toEqual([]);
  expect(
    strums.flatMap(({ recognised, tuning }) => (recognised === undefined ? [] : recognised === tuning)),
  ).toEqual(Array(18).fill(true));
});

test.each([44_100, 48_000, 96_000])('steady tones from B0 to E6 are within 0.02 cent at %i Hz', (rateHz) => {
  expect(Math.max(...measures.steadyToneErrors(rateHz))).toBeLessThanOrEqual(0.02);
});

describe.each(['pickup', 'noisy', 'microphone'] as const)('synthetic strings, %s', (setting) => {
  test('a note is read soon, closely and in its octave, though its fundamental is weak', () => {
    // A microphone leaves nothing of a bass's first partial to measure.
    const notes = measures.syntheticNotes(setting, setting === 'microphone' ? 40 : 23, 4);
    expect(median(notes.map(({ error }) => error))).toBeLessThanOrEqual(0.1);
    expect(notes.filter(({ error, delay, note }) => error > 3 || delay > (note < 40 ? 0.25 : 0.15))).toEqual(
      [],
    );
  });

  test('strums are read, up to a semitone off and under a capo', () => {
    const strums = measures.syntheticStrums(setting, 10);
    expectGoodStrums(strums);
    expect(median(strums.map(({ delay }) => delay))).toBeLessThanOrEqual(0.7);
  });
});

test('strings that ring in sympathy make no strum, and no lower octave', () => {
  expect(measures.sympatheticNotes().filter(({ error, wrong }) => error > 1 || wrong > 0)).toEqual([]);
});

test('a muted string is not heard, though lower strings have partials at its pitch', () => {
  const strums = measures.mutedStrums('pickup', 12);
  expect(strums.map(({ ghosts }) => ghosts)).toEqual(Array(12).fill(0));
  expect(strums.flatMap(({ errors }) => errors).filter((error) => error === Infinity)).toEqual([]);
});

test('every tuning is recognised and read', () => {
  const strums = measures.everyTuning('pickup');
  expect(strums.map(({ recognised }) => recognised)).toEqual(TUNINGS.map(({ id }) => id));
  expect(
    shareWithin(
      strums.flatMap(({ errors }) => errors),
      1,
    ),
  ).toBeGreaterThanOrEqual(0.85);
});

test('silence, hiss, knocks and mains hum give no reading', () => {
  expect(measures.falseReadings()).toEqual([]);
});

test.each([
  [28, 1],
  [40, 2],
  [55, 3],
  [64, 4],
])('note %i dies into hiss and hum: it holds and fades, and never jumps', (note, seed) => {
  const shown = measures.dyingNote(note, seed);
  expect(shown.map(({ kind }) => kind).filter((kind, at, all) => kind !== all[at - 1])).toEqual([
    'idle',
    'single',
    'idle',
  ]);
  const pitches = shown.flatMap((display) =>
    display.kind === 'single' && display.time > 1 ? display.pitch : [],
  );
  expect(new Set(pitches.map((pitch) => pitch.note))).toEqual(new Set([note]));
  expect(
    Math.max(...pitches.slice(1).map(({ cents }, at) => Math.abs(cents - pitches[at].cents))),
  ).toBeLessThan(1);
  expect(pitches.at(-1)).toMatchObject({ held: true, strength: expect.closeTo(0, 1) });
});

test.each([1, 2, 3])('it follows the player between strums and single strings that ring on (%i)', (seed) => {
  const events = [[40], [45], [50], [55], STRUM, STRUM, [], [59]];
  expect(measures.session(events, seed)).toEqual(events.map((notes) => (notes.length > 0 ? notes : STRUM)));
});

test.each([
  ['one string', [45], 45, 2.9],
  ['the G string of a strum', STRUM, 55, 3],
  ['the B string of a strum', STRUM, 59, 3.6],
])('the reading follows a turning peg: %s', (_, notes, turned, settledSeconds) => {
  const readings = measures.pegTurn(notes, turned);
  const centsAt = (seconds: number) => readings.find(({ time }) => time >= seconds)!.cents;
  expect(Math.abs(centsAt(1.45) + 30)).toBeLessThan(3);
  expect(centsAt(2.3)).toBeGreaterThan(-25);
  expect(centsAt(2.3)).toBeLessThan(-4);
  expect(Math.abs(centsAt(settledSeconds))).toBeLessThan(2);
  expect(readings.filter(({ time }) => time > 1 && time <= 3).length).toBeGreaterThanOrEqual(2 * 15);
});

test.each([
  ['the high E, to a resonance of the body', HIGH_E_STRING, 0, { hz: 342, peak: 0.002 }],
  ["a sharp B, to the low E's third partial", B_STRING, 39, { hz: 247.22, peak: 0.05 }],
])('a fading string does not leap: %s', (_, string, cents, line) => {
  const errors = measures.fadingBeside(string, cents, 2, line);
  expect(errors.length).toBeGreaterThan(30);
  expect(Math.max(...errors)).toBeLessThan(3);
});
