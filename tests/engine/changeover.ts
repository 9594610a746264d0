// Changes of board on a deck, driven from arrays as the audio worker drives it.
import { createMemory, Heap } from '../../native-audio/engine/arena';
import { Chain } from '../../native-audio/engine/chain';
import { Deck } from '../../native-audio/engine/deck';
import { chainBytes, placeChain, planBoard } from '../../native-audio/engine/plan';
import type { Board } from '../../shared/board';
import { findEffect } from '../../shared/values';
import { boardOf, toolkit } from '../support/rig';

const FORMAT = { sampleRateHz: 48_000, inputChannels: 1 } as const;
const BLOCK_FRAMES = 64;
const TEMPO_BPM = 120;

async function chainOf(board: Board) {
  const effectOf = ({ effect }: { effect: string }) => findEffect(effect, toolkit.effects);
  const pedals = await planBoard(board, TEMPO_BPM, 1, effectOf, (plan) =>
    toolkit.preparer.prepare(plan, FORMAT.sampleRateHz),
  );
  const memory = createMemory(chainBytes(pedals));
  const { placed, table } = placeChain(pedals, FORMAT, memory, 0);
  table.write(board, TEMPO_BPM);
  const chain = new Chain(placed, new Heap(memory, toolkit.kernels), effectOf, true);
  while (!chain.isBuilt) chain.buildNextSlot();
  return chain;
}

/** Cues each board at its frame, and returns the left side. */
export async function playBoards(input: Float32Array, cues: [frame: number, board: string | Board][]) {
  const deck = new Deck({ started() {}, finished() {}, faulted() {} });
  const [left, right] = [new Float32Array(input.length), new Float32Array(BLOCK_FRAMES)];
  for (let at = 0, next = 0; at < input.length; at += BLOCK_FRAMES) {
    if (next < cues.length && cues[next][0] <= at) deck.cue(next, await chainOf(boardOf(cues[next++][1])));
    deck.tend();
    const block = input.subarray(at, at + BLOCK_FRAMES);
    deck.process(block, block, left.subarray(at), right, block.length);
  }
  return left;
}
