import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EFFECTS } from '../../native-audio/effects/registry';
import { keepUnchanged } from '../../renderer/store/keep-unchanged';
import { bandsOf } from '../../renderer/views/analyser/bands';
import { LevelCheck } from '../../renderer/views/settings/level-check';

describe('keepUnchanged', () => {
  test('keeps the parts that are equal', () => {
    const old = { pedals: [{ values: { mix: 1 } }, { values: { mix: 2 } }] };
    const next = keepUnchanged(old, { pedals: [{ values: { mix: 1 } }, { values: { mix: 3 } }] });
    expect(next.pedals[0]).toBe(old.pedals[0]);
    expect(next.pedals[1].values.mix).toBe(3);
  });

  test('never changes what the new value says', () => {
    const key = fc.constantFrom('a', 'b', '__proto__', 'length');
    const json = fc
      .anything({ key, values: [fc.constantFrom(0, 1, null)], maxKeys: 3 })
      .map((value) => JSON.stringify(value));
    fc.assert(
      fc.property(
        json,
        json,
        (old, next) => JSON.stringify(keepUnchanged(JSON.parse(old), JSON.parse(next))) === next,
      ),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('the level check', () => {
  const hear = (
    check: LevelCheck,
    inputPeakDb: number,
    gainDb: number,
    timeMs: number,
    inputClipped = false,
  ) => check.add({ inputPeakDb, inputClipped }, gainDb, timeMs);

  test.each([
    [-70, 0, 'silent'],
    [-40, 30, 'silent'],
    [-35, 0, 'weak'],
    [-10, 0, 'good'],
    [2, 12, 'hot'],
  ])('a peak of %i dB after %i dB of gain is %s', (peakDb, gainDb, verdict) => {
    expect(hear(new LevelCheck(), peakDb, gainDb, 0).verdict).toBe(verdict);
  });

  test('its gain mends a weak level, even with a reading from before the change still on the way', () => {
    const check = new LevelCheck();
    hear(check, -34, 0, 0);
    const { idealGainDb } = hear(check, -80, 0, 3000);
    expect(idealGainDb).toBe(24);
    expect(hear(check, -34, idealGainDb, 3050)).toEqual({ verdict: 'good', idealGainDb });
  });

  test('clipping at the card is not mended by less gain, and is forgotten in time', () => {
    const check = new LevelCheck();
    expect(hear(check, -12, -12, 0, true).verdict).toBe('clipping');
    expect(hear(check, -12, -12, 9000).verdict).toBe('good');
  });
});

test('the bands of the filters are found from their declarations', () => {
  const bands = (id: string) => bandsOf(EFFECTS.find((effect) => effect.id === id)!);
  expect(bands('eq').map(({ frequency, gain, width }) => [frequency, gain, width])).toEqual([
    ['f1', 'g1', 'bw1'],
    ['f2', 'g2', 'bw2'],
    ['f3', 'g3', 'bw3'],
    ['fbass', 'bass', undefined],
    ['ftreble', 'treble', undefined],
  ]);
  expect(bands('graphic-eq').map(({ fixedHz }) => fixedHz)).toEqual([100, 200, 400, 800, 1600, 3200, 6400]);
  expect(bands('lowpass')).toMatchObject([{ frequency: 'cutoff' }]);
  expect(bands('amp')).toEqual([]);
});
