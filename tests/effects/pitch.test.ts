import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { INTERVALS, SCALES, semitonesAlong } from '../../native-audio/effects/pitch/scales';
import { centsBetween, noteToHz, parseNote } from '../../shared/notes';
import { corpusPath, hasCorpus } from '../support/corpus';
import { decode } from '../support/ffmpeg';
import { render } from '../support/rig';
import { amplitudeAt, impulse, peakOf, rmsOf, sine, toDb } from '../support/signals';
import { powerSpectrum } from '../support/spectrum';

const RATE_HZ = 48_000;
const hzOf = (name: string) => noteToHz(parseNote(name)!);

/** Steady notes with the given partials' amplitudes. */
function tone(notesHz: number[], seconds: number, partials = [0.08, 0.06, 0.04, 0.02], rateHz = RATE_HZ) {
  const sum = new Float32Array(Math.round(seconds * rateHz));
  for (const hz of notesHz) {
    partials.forEach((peak, k) =>
      sine(hz * (k + 1), seconds, peak, rateHz).forEach((sample, i) => (sum[i] += sample)),
    );
  }
  return sum;
}

/** How far the strongest peak within three semitones of `hz` is from it. */
function centsOff(samples: Float32Array, hz: number, rateHz = RATE_HZ) {
  const powers = powerSpectrum(samples);
  const binHz = rateHz / (2 * powers.length);
  let top = Math.floor((0.84 * hz) / binHz);
  for (let bin = top; bin < (1.19 * hz) / binHz; bin++) if (powers[bin] > powers[top]) top = bin;
  const [before, at, after] = [-1, 0, 1].map((step) => Math.log(powers[top + step]));
  return Math.abs(centsBetween((top + (before - after) / (2 * (before - 2 * at + after))) * binHz, hz));
}

/** The part of the power that lies within 10 cents and 3 Hz of the given frequencies. */
function shareNear(samples: Float32Array, frequenciesHz: number[]) {
  const powers = powerSpectrum(samples, 'hann');
  const isNear = (bin: number) =>
    frequenciesHz.some((hz) => Math.abs((bin * RATE_HZ) / (2 * powers.length) - hz) < 3 + 0.006 * hz);
  return (
    powers.reduce((sum, power, bin) => sum + (isNear(bin) ? power : 0), 0) / powers.reduce((a, b) => a + b)
  );
}

let guitarNotes: { note: string; hz: number; samples: Float32Array }[] | undefined;
function realNotes() {
  const truth: { file: string; note: string; hz: number }[] = JSON.parse(
    readFileSync(corpusPath('guitar/truth.json'), 'utf8'),
  ).notes;
  return (guitarNotes ??= truth
    .slice(0, 10)
    .map((note) => ({ ...note, samples: decode(corpusPath('guitar', note.file)).channels[0] })));
}

describe('pitch', () => {
  test.each([-24, -12, -7, -0.3, 0.1, 5.196, 12, 24])(
    'shifts notes by %f semitones within a cent',
    async (semitones) => {
      for (const [hz, sampleRateHz] of [
        [41.2, 16_000],
        [82.41, 44_100],
        [329.6, 48_000],
        [1318.5, 96_000],
      ]) {
        const input = tone([hz], hz < 50 ? 2 : 0.9, undefined, sampleRateHz);
        const { left } = await render(`pitch semitones=${semitones}`, input, { sampleRateHz });
        expect(
          centsOff(left.subarray(sampleRateHz / 10), hz * 2 ** (semitones / 12), sampleRateHz),
        ).toBeLessThan(1);
      }
    },
  );

  test.skipIf(!hasCorpus)('shifts real guitar notes within 3 cents', async () => {
    for (const { note, hz, samples } of realNotes()) {
      for (const semitones of [-24, 7]) {
        const { left } = await render(`pitch semitones=${semitones}`, samples.subarray(0, 108_000));
        expect(centsOff(left.subarray(60_000, 108_000), hz * 2 ** (semitones / 12)), note).toBeLessThan(3);
      }
    }
  });

  test.each([-24, -12, 24])(
    'keeps a flat first partial and the loud ones in tune at %i',
    async (semitones) => {
      const sampleRateHz = 16_000;
      for (const hz of [55, 110]) {
        const firstHz = hz * 2 ** (-6 / 1200);
        const input = tone([hz], 2, [0, 0.1, 0.08, 0.05], sampleRateHz);
        sine(firstHz, 2, 0.04, sampleRateHz).forEach((sample, i) => (input[i] += sample));
        const { left } = await render(`pitch semitones=${semitones}`, input, { sampleRateHz });
        const steady = left.subarray(sampleRateHz / 2);
        for (const partialHz of [firstHz, 2 * hz, 3 * hz])
          expect(centsOff(steady, partialHz * 2 ** (semitones / 12), sampleRateHz)).toBeLessThan(3);
      }
    },
  );

  test('leaves no trace of its splices on a single note', async () => {
    for (const semitones of [-12, 7]) {
      const { left } = await render(`pitch semitones=${semitones}`, tone([110], 0.8));
      const partialsHz = [1, 2, 3, 4].map((k) => 110 * k * 2 ** (semitones / 12));
      expect(shareNear(left.subarray(4800), partialsHz)).toBeGreaterThan(0.999);
    }
  });

  test.each([
    ['E2 B2 E3', 0.99],
    ['A2 E3 A3 C#4', 0.9],
    ['A3 C4 E4', 0.9],
  ])('keeps the notes of the chord %s', async (names, share) => {
    const notesHz = names.split(' ').map(hzOf);
    const { left } = await render('pitch semitones=-2', tone(notesHz, 1));
    const partialsHz = notesHz.flatMap((hz) => [1, 2, 3, 4].map((k) => hz * k * 2 ** (-2 / 12)));
    expect(shareNear(left.subarray(4800), partialsHz)).toBeGreaterThan(share);
  });

  test.each([-24, -12, -1, 1, 12, 24])(
    'plays an attack within 15 ms at %i semitones, over a ringing chord',
    async (semitones) => {
      const chord = tone(['E2', 'G#2', 'B2'].map(hzOf), 0.5, [0.01, 0.005]);
      for (const start of [12_000, 13_100, 14_700, 17_777, 20_500]) {
        const input = chord.slice();
        sine(900, 0.05, 0.5).forEach((sample, i) => (input[start + i] += sample));
        const { left } = await render(`pitch semitones=${semitones}`, input);
        const heard = left.findIndex((sample) => Math.abs(sample) > 0.25);
        expect(heard).toBeGreaterThan(start);
        expect(heard - start).toBeLessThan(0.015 * RATE_HZ);
      }
    },
  );

  test('at no shift is a plain delay of what it reports', async () => {
    const { left, rig } = await render('pitch semitones=0', impulse(1000));
    expect(left.indexOf(peakOf(left)) - rig.latencyFrames).toBeOneOf([0, 1]);
  });

  test('does not fold what it shifts past Nyquist', async () => {
    const { left } = await render('pitch semitones=24', sine(10_000, 0.2));
    expect(toDb(rmsOf(left.subarray(4800)) / 0.177)).toBeLessThan(-25);
  });
});

test.each(['pitch semitones=7 mix=0.9', 'string'])(
  '%s keeps the two sides of a signal apart',
  async (chain) => {
    const [low, high] = [sine(196, 0.1), sine(330, 0.1)];
    const { left, right } = await render(chain, low, { right: high });
    expect(left).toEqual((await render(chain, low)).left);
    expect(right).toEqual((await render(chain, high)).left);
  },
);

describe('harmonizer', () => {
  test.each([
    ['key=C scale=major interval=third-up', 'C3 D3 E3 F3 G4 A4 B4', 'E3 F3 G3 A3 B4 C5 D5'],
    ['key=E scale=minor interval=sixth-down', 'E3 F#3 G3 B3', 'G2 A2 B2 D3'],
    ['key=A scale=harmonic-minor interval=fifth-up', 'A2 B2 C3 G#3', 'E3 F3 G#3 D4'],
  ])('with %s answers %s with %s', async (settings, line, harmony) => {
    const noteFrames = 0.3 * RATE_HZ;
    const input = Float32Array.from(line.split(' ').flatMap((name) => [...tone([hzOf(name)], 0.3)]));
    const { left } = await render(`harmonizer ${settings} mix=1`, input);
    harmony.split(' ').forEach((name, index) => {
      const note = left.subarray(index * noteFrames + 0.05 * RATE_HZ, (index + 1) * noteFrames);
      expect(centsOff(note, hzOf(name)), name).toBeLessThan(3);
    });
  });

  test('makes a triad with its second voice, at another concert pitch', async () => {
    const flat = 415 / 440;
    const chain = 'harmonizer key=C scale=major interval=third-up second=fifth-up a4=415';
    const { left } = await render(chain, sine(flat * hzOf('B3'), 0.5));
    for (const name of ['B3', 'D4', 'F4'])
      expect(amplitudeAt(left.subarray(4800), flat * hzOf(name))).toBeGreaterThan(0.08);
  });

  test.skipIf(!hasCorpus)('finds real guitar notes', async () => {
    for (const { note, hz, samples } of realNotes()) {
      const { left } = await render('harmonizer key=G scale=major mix=1', samples);
      const third = 'GCD'.includes(note[0]) ? 4 : 3;
      expect(centsOff(left.subarray(60_000, 108_000), hz * 2 ** (third / 12)), note).toBeLessThan(3);
    }
  });

  test('every interval from every note of a scale stays in the scale', () => {
    for (const scale of Object.values(SCALES)) {
      for (const steps of Object.values(INTERVALS)) {
        for (const note of scale) {
          const shift = semitonesAlong(scale, note - 24, steps);
          expect(scale).toContain((note + shift + 12) % 12);
          expect(Math.abs(shift - (12 * steps) / 7)).toBeLessThan(2);
        }
      }
    }
  });
});

describe('octave', () => {
  test.each([
    ['down=1', 0.5],
    ['down=0 down2=1', 0.25],
    ['down=0 up=1', 2],
  ])('with %s plays %f times the fundamental, even one that is weak', async (settings, ratio) => {
    for (const hz of [82.41, 196, 659.3]) {
      const { left } = await render(`octave dry=0 growl=0 ${settings}`, tone([hz], 1, [0.03, 0.1, 0.08]));
      expect(shareNear(left.subarray(9600), [hz * ratio])).toBeGreaterThan(0.85);
    }
  });

  test('follows the root of a fifth', async () => {
    const { left } = await render('octave dry=0 growl=0', tone([hzOf('A2'), hzOf('E3')], 1));
    expect(shareNear(left.subarray(9600), [55])).toBeGreaterThan(0.9);
  });

  test("sounds within 20 ms, at the note's own level", async () => {
    for (const peak of [0.003, 0.3]) {
      const { left } = await render('octave dry=0 down=1 growl=0', sine(220, 0.3, peak));
      expect(peakOf(left.subarray(0, 0.02 * RATE_HZ))).toBeGreaterThan(peak / 2);
      expect(Math.abs(toDb(amplitudeAt(left.subarray(4800), 110) / peak))).toBeLessThan(1);
    }
  });

  test('growl adds the odd harmonics of the lower note', async () => {
    const thirdOf = async (growl: number) =>
      amplitudeAt((await render(`octave dry=0 growl=${growl}`, tone([220], 0.4))).left.subarray(4800), 330);
    expect(await thirdOf(1)).toBeGreaterThan(5 * (await thirdOf(0)));
  });

  test.skipIf(!hasCorpus)('tracks real guitar notes', async () => {
    for (const { note, hz, samples } of realNotes()) {
      const { left } = await render('octave dry=0 growl=0', samples.subarray(0, 60_000));
      expect(shareNear(left.subarray(24_000), [hz / 2]), note).toBeGreaterThan(0.9);
    }
  });
});

describe('string', () => {
  test.each([
    [8000, 'brightness=1'],
    [44_100, 'brightness=0'],
    [48_000, 'brightness=0.6'],
    [96_000, 'brightness=1'],
  ])('is in tune within a cent at %i Hz with %s', async (sampleRateHz, settings) => {
    const { left } = await render(
      `string mix=1 decay=8 transpose=12 ${settings}`,
      impulse(2 * sampleRateHz),
      { sampleRateHz },
    );
    for (const name of ['E3', 'A3', 'D4', 'G4'])
      expect(centsOff(left, hzOf(name), sampleRateHz), name).toBeLessThan(1);
  });

  test('takes other tunings', async () => {
    const { left } = await render('string mix=1 tuning=five-string-bass', impulse(24_000), {
      sampleRateHz: 8000,
    });
    for (const name of ['B0', 'E1', 'A1']) expect(centsOff(left, hzOf(name), 8000), name).toBeLessThan(1);
  });

  test('decays in its time, and its treble as brightness says', async () => {
    const fallDb = async (settings: string, hz: number) => {
      const { left } = await render(`string mix=1 decay=2 ${settings}`, impulse(RATE_HZ));
      return toDb(
        amplitudeAt(left.subarray(0, RATE_HZ / 2), hz) / amplitudeAt(left.subarray(RATE_HZ / 2), hz),
      );
    };
    expect(await fallDb('brightness=0', hzOf('G3'))).toBeCloseTo(15, 0);
    expect(await fallDb('brightness=1', hzOf('G3'))).toBeCloseTo(15, 0);
    expect(await fallDb('brightness=0', 4 * hzOf('G3'))).toBeGreaterThan(30);
    expect(await fallDb('brightness=1', 4 * hzOf('G3'))).toBeLessThan(17);
  });

  test('rings on after a note that it has, and hardly after one that it lacks', async () => {
    const ringDb = async (name: string) => {
      const input = new Float32Array(RATE_HZ);
      input.set(sine(hzOf(name), 0.5));
      return toDb(rmsOf((await render('string', input)).left.subarray(0.6 * RATE_HZ)));
    };
    expect(await ringDb('G3')).toBeGreaterThan((await ringDb('G#3')) + 12);
  });
});
