// Counts the bytes that the JavaScript heap grows by while blocks are processed. Code allocates until V8 has
// optimised it, so a count is tried again until it is zero or the attempts run out.
import { getHeapStatistics } from 'node:v8';
import type { Effect } from '../../../native-audio/effects/define';
import type { OfflineRig } from '../../../native-audio/engine/offline';
import { changeOf } from '../../../shared/controls';
import { boardWith, describeValues, plucks, randomSettings, rigOf, switchSettings } from './play';

const BLOCK_FRAMES = 64;
const BLOCKS = 750;
const ATTEMPTS = 40;
const GLIDE_BLOCKS = 14;
/** `update` runs too seldom to be optimised, so the numbers that it computes are boxed. It may make nothing larger. */
const BYTES_PER_UPDATE = 4096;
const INPUT = plucks(BLOCKS * BLOCK_FRAMES);
const [left, right] = [INPUT.slice(), INPUT.slice()];

function grownBytes(rig: OfflineRig, firstBlock: number, blocks: number) {
  const before = getHeapStatistics().used_heap_size;
  processBlocks(rig, firstBlock, blocks);
  return getHeapStatistics().used_heap_size - before;
}

function processBlocks(rig: OfflineRig, firstBlock: number, blocks: number) {
  for (let block = firstBlock; block < firstBlock + blocks; block++)
    rig.process(left, right, block * BLOCK_FRAMES, BLOCK_FRAMES);
}

/** Less what asking for the heap's size costs. A collection on the way shows as a fall, and counts as a failure. */
function allocatedBytes(rig: OfflineRig, firstBlock: number, blocks: number) {
  const askingBytes = grownBytes(rig, 0, 0);
  const bytes = grownBytes(rig, firstBlock, blocks);
  return Math.min(askingBytes, bytes) < 0 ? Infinity : Math.max(0, bytes - askingBytes);
}

function leastOf(count: () => number) {
  let least = Infinity;
  for (let attempt = 0; attempt < ATTEMPTS && least > 0; attempt++) {
    left.set(INPUT);
    least = Math.min(least, count());
  }
  return least;
}

function checkAtRest(rig: OfflineRig, what: string) {
  const bytes = leastOf(() => allocatedBytes(rig, 0, BLOCKS));
  return bytes > 0
    ? [`${what}: ${bytes} bytes are allocated in ${BLOCKS} blocks`, ...rig.faults]
    : rig.faults;
}

function checkMoving(rig: OfflineRig, effects: readonly Effect[]) {
  const boards = [0, 1, 2, 3].map((index) => {
    const pedals = effects.flatMap((effect) => {
      const values = Object.entries(randomSettings(effect, 4)[index]);
      const knobs = values.filter(
        ([id, value]) => typeof value === 'number' && changeOf(effect.params[id]) === 'smooth',
      );
      return boardWith([effect], Object.fromEntries(knobs), index > 0).pedals;
    });
    return { ...boardWith([]), pedals };
  });
  const moves = BLOCKS / (1 + GLIDE_BLOCKS);
  let updateBytes = Infinity;
  const glideBytes = leastOf(() => {
    let [updating, gliding] = [0, 0];
    for (let move = 0; move < moves; move++) {
      rig.set(boards[move % boards.length]);
      updating += allocatedBytes(rig, move * (1 + GLIDE_BLOCKS), 1) / moves;
      gliding += allocatedBytes(rig, move * (1 + GLIDE_BLOCKS) + 1, GLIDE_BLOCKS);
    }
    updateBytes = Math.min(updateBytes, updating / effects.length);
    return updateBytes > BYTES_PER_UPDATE ? Math.max(1, gliding) : gliding;
  });
  if (updateBytes > BYTES_PER_UPDATE)
    return [`a turn of the knobs allocates ${updateBytes.toFixed(0)} bytes`];
  return glideBytes > 0
    ? [`${glideBytes} bytes are allocated in ${moves * GLIDE_BLOCKS} blocks while knobs glide`]
    : [];
}

export async function checkAllocation(effect: Effect) {
  const breaches: string[] = [];
  for (const values of switchSettings(effect))
    breaches.push(...checkAtRest(await rigOf([effect], values), describeValues(values)));
  return [...breaches, ...checkMoving(await rigOf([effect], {}), [effect])];
}

export async function checkBoardAllocation(effects: readonly Effect[]) {
  const rig = await rigOf(effects, {});
  return [...checkAtRest(rig, 'defaults'), ...checkMoving(rig, effects)];
}
