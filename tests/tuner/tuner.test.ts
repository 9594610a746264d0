import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bandOf } from '../../native-audio/analysis/tuner/band';
import { Display, FADE_SECONDS, HOLD_SECONDS, stateOf } from '../../native-audio/analysis/tuner/display';
import { fitLines } from '../../native-audio/analysis/tuner/lines';
import { Tuner, type TunerFrame } from '../../native-audio/analysis/tuner/tuner';
import { centsBetween, noteToHz } from '../../shared/notes';
import { findTuning, TUNINGS } from '../../shared/tunings';
import { sine } from '../support/signals';
import { listen, notesOf, strumsOf } from './scoring';
import { addTo, dice, hum, pluck } from './strings';

const RATE_HZ = 12_000;

test('196 Hz is G3 at any rate, and A4 moves the scale', () => {
  for (const rateHz of [1000, 8000, 11_025, 22_050, 192_000]) {
    expect(notesOf(listen(sine(196, 0.4, 0.2, rateHz), rateHz)).at(-1)).toMatchObject({
      note: 55,
      hz: expect.closeTo(196, 2),
    });
  }
  const [baroque] = notesOf(listen(sine(415, 0.3, 0.2, RATE_HZ), RATE_HZ, { a4Hz: 415 }));
  expect(baroque).toMatchObject({ note: 69, cents: expect.closeTo(0, 1) });
});

test('a note with no fundamental at all keeps its octave', () => {
  const samples = new Float32Array(RATE_HZ / 2);
  for (const k of [2, 3, 4, 5]) addTo(samples, sine(k * 41.2, 0.5, 0.1, RATE_HZ));
  expect(new Set(notesOf(listen(samples, RATE_HZ)).map(({ note }) => note))).toEqual(new Set([28]));
});

test('a fifth is not taken for the low note whose partials it shares', () => {
  const roll = dice(1);
  const samples = addTo(pluck(110, roll, { seconds: 1 }).samples, pluck(164.9, roll, { seconds: 1 }).samples);
  expect(notesOf(listen(samples, RATE_HZ, { mode: 'single' })).filter(({ note }) => note < 45)).toEqual([]);
});

test.each([50, 60, 100])('a string that is plucked at %i Hz is no hum', (hz) => {
  const readings = notesOf(listen(pluck(hz, dice(hz), { seconds: 1.5 }).samples, RATE_HZ));
  expect(readings.length).toBeGreaterThan(35);
  expect(Math.abs(centsBetween(readings.at(-1)!.hz, hz))).toBeLessThan(3);
});

test('a strummed string that happens to be steady at 100 Hz is no hum', () => {
  const roll = dice(7);
  const samples = sine(100, 1, 0.05, RATE_HZ).fill(0, 0, RATE_HZ / 4);
  for (const note of [38, 50, 55, 59, 62])
    addTo(samples, pluck(noteToHz(note), roll, { seconds: 1 }).samples);
  const { strings } = strumsOf(listen(samples, RATE_HZ, { tunings: [findTuning('open-g', TUNINGS)] })).at(
    -1,
  )!;
  expect(strings[1]).toMatchObject({ note: 43, hz: expect.closeTo(100, 1) });
});

test('hum 1.7 Hz from a low B does not pull its reading', () => {
  const { samples } = pluck(noteToHz(35), dice(2), { decay: 0.5 });
  const lastHz = () => notesOf(listen(samples, RATE_HZ)).at(-1)!.hz;
  const cleanHz = lastHz();
  addTo(samples, hum(60, 0.004, samples.length, dice(3)));
  expect(Math.abs(centsBetween(lastHz(), cleanHz))).toBeLessThan(0.5);
});

test('readings end when a hand stops the string', () => {
  const samples = pluck(110, dice(4), { seconds: 1.6 }).samples.fill(0, RATE_HZ);
  expect(notesOf(listen(samples, RATE_HZ)).at(-1)!.time).toBeLessThan(1.08);
});

test('a soft string is read at once after a loud strum was stopped', () => {
  const roll = dice(6);
  const samples = new Float32Array(1.4 * RATE_HZ);
  for (const note of TUNINGS[0].notes) addTo(samples, pluck(noteToHz(note), roll, { seconds: 1 }).samples);
  addTo(samples, pluck(110, roll, { seconds: 1.4, startSeconds: 1.08 }).samples, 0.3);
  const frames = listen(samples, RATE_HZ);
  expect(frames.find(({ time }) => time > 0.9)!.reading?.kind).toBe('strum');
  expect(frames.find(({ time }) => time > 1.22)!.reading).toMatchObject({ kind: 'single', note: 45 });
});

test('the strobe follows the phase of the signal, not the sum of its frequency readings', () => {
  const offsetHz = 0.3;
  const phaseOf = (seconds: number) => offsetHz * seconds + (seconds > 1 ? 0.2 : 0);
  const samples = new Float32Array(1.3 * RATE_HZ).map(
    (_, i) => 0.2 * Math.cos(2 * Math.PI * ((110 * i) / RATE_HZ + phaseOf(i / RATE_HZ))),
  );
  const readings = notesOf(listen(samples, RATE_HZ));
  const at = (seconds: number) => readings.find(({ time }) => time >= seconds)!;
  for (const { time, phaseTurns } of [at(0.9), at(1.1)]) {
    expect(phaseTurns - at(0.5).phaseTurns).toBeCloseTo(phaseOf(time) - phaseOf(at(0.5).time), 1);
  }
});

test('readings depend neither on the blocks nor on later samples', () => {
  const { samples } = pluck(147, dice(5), { seconds: 0.6 });
  const whole = listen(samples, RATE_HZ);
  expect(notesOf(whole).length).toBeGreaterThan(8);
  fc.assert(
    fc.property(fc.array(fc.nat(samples.length), { minLength: 1, maxLength: 12 }), (cuts) => {
      const tuner = new Tuner(RATE_HZ, { mode: 'auto', a4Hz: 440, tunings: [TUNINGS[0]], capo: 0 });
      const ends = cuts.toSorted((a, b) => a - b);
      const frames = ends.flatMap((end, at) => tuner.push(samples.subarray(ends[at - 1] ?? 0, end)));
      expect(frames).toEqual(whole.filter(({ time }) => Math.round(time * RATE_HZ) <= ends.at(-1)!));
    }),
    { seed: 1, numRuns: 12 },
  );
});

test('two decaying lines half a hertz apart are parted, whatever their phases', () => {
  fc.assert(
    fc.property(fc.nat(359), fc.integer({ min: 3, max: 15 }), (degrees, tenths) => {
      const line = (hz: number, decay: number, phase: number, time: number) =>
        Math.exp(-decay * time) * Math.cos(2 * Math.PI * hz * time + phase);
      const samples = new Float64Array(8400).map(
        (_, i) =>
          line(246.9, 0.8, 0, i / 6000) +
          (tenths / 10) * line(247.4, 1.3, (degrees * Math.PI) / 180, i / 6000),
      );
      const guesses = [
        { hz: 246.7, errorHz: 0.3 },
        { hz: 247.6, errorHz: 0.3 },
      ];
      const { lines } = fitLines(bandOf({ samples, rateHz: 6000 }, 247), guesses);
      expect(Math.abs(centsBetween(lines[0].hz, 246.9))).toBeLessThan(0.7);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('the five states have their edges at the tolerance and at 20 cents', () => {
  const states = [-20.1, -20, -1.1, -1, 1, 1.1, 20, 20.1].map((cents) => stateOf(cents, 1));
  expect(states).toEqual(['far-flat', 'flat', 'flat', 'in-tune', 'in-tune', 'sharp', 'sharp', 'far-sharp']);
  expect(stateOf(2.5, 3)).toBe('in-tune');
});

const single = (time: number, cents: number): TunerFrame => ({
  time,
  pluckTime: 0,
  reading: { kind: 'single', note: 45, hz: 110, cents, phaseTurns: 0 },
});

test('"in tune" does not flicker at its edge, and gives way when the string is out', () => {
  const statesOf = (readings: number[]) => {
    const display = new Display(1);
    return readings
      .map((cents, at) => display.update(single(at / 40, cents)))
      .map((shown) => shown.kind === 'single' && shown.pitch.state);
  };
  const wavering = Array.from({ length: 80 }, (_, at) => (at % 20 === 19 ? 2 : 0.95 + 0.3 * (at % 2)));
  expect(new Set(statesOf(wavering))).toEqual(new Set(['in-tune']));
  expect(statesOf([0, ...Array(10).fill(1.5)]).at(-1)).toBe('sharp');
  expect(statesOf([0, -5, -1.2, -20.2, -19.8, -18])).toEqual([
    'in-tune',
    'flat',
    'flat',
    'far-flat',
    'far-flat',
    'flat',
  ]);
});

test('a string that dies within a strum holds and fades; one left out of the next strum is not heard', () => {
  const display = new Display(1);
  const strum = (time: number, pluckTime: number, both: boolean) => {
    const strings = [{ note: 40, hz: 82.4, cents: 0 }, both ? { note: 45, hz: 110, cents: 0 } : null];
    const shown = display.update({
      time,
      pluckTime,
      reading: { kind: 'strum', tuning: TUNINGS[0], notes: [40, 45], strings },
    });
    return shown.kind === 'strum' && shown.strings[1].pitch;
  };
  expect(strum(0, 0, true)).toMatchObject({ held: false, strength: 1 });
  expect(strum(HOLD_SECONDS, 0, false)).toMatchObject({ held: true, strength: 1 });
  expect(strum(HOLD_SECONDS + FADE_SECONDS / 2, 0, false)).toMatchObject({ strength: 0.5 });
  strum(5, 4.6, true);
  expect(strum(5.5, 5.1, false)).toBeNull();
});
