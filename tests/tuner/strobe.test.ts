import { expect, test } from 'vitest';
import { StrobePhase } from '../../renderer/views/tuner/strobe';
import { centsToRatio } from '../../shared/notes';
import { random } from '../support/signals';

/** The strobe's movement in each frame of a 60 Hz screen, given readings that arrive up to 10 ms late. */
function stepsOf(
  cents: number,
  phaseAt: (seconds: number) => number,
  pluckAt: (seconds: number) => number = () => 0,
) {
  const strobe = new StrobePhase();
  const late = random(1);
  let readings = 0;
  return Array.from({ length: 120 }, (_, frame) => {
    const before = strobe.turns;
    for (let time; (time = readings / 40) <= frame / 60; readings++) {
      const pitch = { note: 45, hz: 110 * centsToRatio(cents), cents, phaseTurns: phaseAt(time) };
      strobe.take({ ...pitch, state: 'flat', strength: 1, held: false }, pluckAt(time), time + 0.01 * late());
    }
    strobe.advance(frame / 60);
    return strobe.turns - before;
  }).slice(20);
}

test('it moves evenly on every frame, leftwards when flat, and a new pluck does not jolt it', () => {
  const turnsPerSecond = 110 * (centsToRatio(-5) - 1);
  const steps = stepsOf(-5, (time) => turnsPerSecond * time + (time < 1 ? 0 : 0.4), Math.floor);
  for (const step of steps) expect(step / ((2 * turnsPerSecond) / 60)).toBeCloseTo(1, 0);
});

test('it follows the measured phase where the frequency says nothing', () => {
  const steps = stepsOf(0, (time) => 1e-9 * time + (time < 1 ? 0 : 0.1));
  expect(steps.reduce((sum, step) => sum + step)).toBeCloseTo(0.2, 3);
});
