import { expect, test } from 'vitest';
import { boardOf } from '../support/rig';
import { clickDb, rmsOf, sine, toDb } from '../support/signals';
import { playBoards } from './changeover';

const CHANGE_FRAME = 24_000;
const ECHO = 'delay time=100 feedback=0.95 mix=1';

/** The level 1.5 s after the board is left for silence, against its level before. */
async function leave(board: Parameters<typeof boardOf>[0]) {
  const heard = await playBoards(sine(220, 2.2), [
    [0, board],
    [CHANGE_FRAME, 'gain level=-60'],
  ]);
  const rmsAt = (frame: number) => rmsOf(heard.subarray(frame, frame + 4800));
  return { heard, tailDb: toDb(rmsAt(CHANGE_FRAME + 72_000) / rmsAt(CHANGE_FRAME - 4800)) };
}

test('a tail that a drive holds at full level still dies away under the next preset', async () => {
  const { tailDb } = await leave(`${ECHO} | fuzz`);
  expect(tailDb).toBeLessThan(-15);
  expect(tailDb).toBeGreaterThan(-25);
});

test('any other tail keeps its own decay, through a cabinet or beside a drive', async () => {
  const plain = await leave(ECHO);
  expect(plain.tailDb).toBeGreaterThan(-12);
  expect(clickDb(plain.heard.subarray(CHANGE_FRAME - 4800))).toBeLessThan(-70);
  expect((await leave(`${ECHO} | cab`)).tailDb).toBeCloseTo(plain.tailDb, 0);
  const split = boardOf(`${ECHO} | fuzz`);
  [split.pedals[0].path, split.pedals[1].path, split.mix.levelB] = ['a', 'b', -60];
  expect((await leave(split)).tailDb).toBeCloseTo(plain.tailDb, 0);
});
