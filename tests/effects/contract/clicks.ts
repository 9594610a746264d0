// A click is what a change adds above 5 kHz to a 220 Hz sine at -12 dBFS.
//
// An effect is clean unless it declares `distorts`: at its defaults it must put nothing over -70 dBFS up there,
// and nor may any change. Some settings are bright by nature (any of a drive, a ring modulator's highest carrier).
// A change to or from one of those may reach 6 dB over what that setting gives when left alone.
import type { Effect } from '../../../native-audio/effects/define';
import { gain } from '../../../native-audio/effects/utility/gain';
import { createMemory, Heap } from '../../../native-audio/engine/arena';
import { Chain } from '../../../native-audio/engine/chain';
import { chainBytes, placeChain } from '../../../native-audio/engine/plan';
import { changeOf, isNumberControl, type Values } from '../../../shared/controls';
import { TEMPO_BPM } from '../../../shared/tempo';
import { findEffect } from '../../../shared/values';
import { toolkit } from '../../support/rig';
import { clickDb, peakOf, sine, toDb } from '../../support/signals';
import { boardWith, describeValues, plan, play, RATE_HZ, switchSettings, TEST_PEAK } from './play';

const CLEAN_DB = -70;
const OVER_REST_DB = 6;
const BLOCK_FRAMES = 64;
const FADE_IN_FRAMES = 2400;
const CHANGE_FRAMES = [7040, 20_160, 33_344];
/** It fades in, or a delay would repeat its start. The length lets echoes of the last change return. */
const INPUT = sine(220, 1.2, TEST_PEAK).map((sample, i) =>
  i < FADE_IN_FRAMES ? sample * Math.sin((0.5 * Math.PI * i) / FADE_IN_FRAMES) ** 2 : sample,
);

/** Output that a boost has taken past full scale is judged as if it were turned down to it. */
function brightnessDb([left, right]: Float32Array[]) {
  const peakDb = toDb(Math.max(peakOf(left), peakOf(right)));
  return { db: clickDb(left, RATE_HZ, right), cleanDb: CLEAN_DB + Math.max(0, peakDb) };
}

async function chainOf(effects: Effect[], fadeIn: boolean) {
  const board = boardWith(effects);
  const pedals = await plan(effects, board, RATE_HZ, 1);
  const memory = createMemory(chainBytes(pedals));
  const { placed, table } = placeChain(pedals, { sampleRateHz: RATE_HZ, inputChannels: 1 }, memory, 0);
  table.write(board, TEMPO_BPM.default);
  const chain = new Chain(
    placed,
    new Heap(memory, toolkit.kernels),
    (pedal) => findEffect(pedal.effect, effects),
    fadeIn,
  );
  while (!chain.isBuilt) chain.buildNextSlot();
  return chain;
}

/** A new order, a new preset and a `rebuild` control all hand over from one instance to another like this. */
async function playHandOver(effect: Effect) {
  const [old, fresh] = [await chainOf([gain, effect], false), await chainOf([effect, gain], true)];
  const sides = [new Float32Array(INPUT.length), new Float32Array(INPUT.length)];
  for (let at = 0; at < INPUT.length; at += BLOCK_FRAMES) {
    if (at === CHANGE_FRAMES[1]) old.leave();
    const block = INPUT.subarray(at, at + BLOCK_FRAMES);
    for (const chain of at < CHANGE_FRAMES[1] ? [old] : [old, fresh]) {
      if (chain.isFinished) continue;
      chain.process(block, block, BLOCK_FRAMES);
      for (let i = 0; i < BLOCK_FRAMES; i++) {
        sides[0][at + i] += chain.left[i];
        sides[1][at + i] += chain.right[i];
      }
    }
  }
  return sides;
}

/** Each knob thrown to both ends and back, and each switch to each choice and back. */
function movesOf(effect: Effect): Values[][] {
  const knobs = Object.entries(effect.params).flatMap(([id, control]) =>
    isNumberControl(control) ? [[{ [id]: control.min }, { [id]: control.max }, {}]] : [],
  );
  const switches = switchSettings(effect)
    .slice(1)
    .map((values) => [values, {}]);
  return [...knobs, ...switches].filter(
    ([first]) => changeOf(effect.params[Object.keys(first)[0]]) !== 'rebuild',
  );
}

export async function checkClicks(effect: Effect) {
  const breaches: string[] = [];
  const atRest = async (values: Values) => brightnessDb((await play(effect, values, INPUT)).sides);
  const defaults = await atRest({});
  if (!effect.distorts && defaults.db > defaults.cleanDb) {
    return [
      `at rest it reaches ${defaults.db.toFixed(1)} dBFS above 5 kHz; if it is meant to, declare \`distorts\``,
    ];
  }
  const judge = async (what: string, sides: Float32Array[], visited: Values[] = []) => {
    const { db, cleanDb } = brightnessDb(sides);
    let limitDb = cleanDb;
    for (const values of db > limitDb ? [{}, ...visited] : []) {
      const rest = await atRest(values);
      if (effect.distorts || rest.db > rest.cleanDb) limitDb = Math.max(limitDb, rest.db + OVER_REST_DB);
    }
    if (db > limitDb)
      breaches.push(`${what} clicks at ${db.toFixed(1)} dBFS; the limit is ${limitDb.toFixed(1)}`);
  };
  for (const steps of movesOf(effect)) {
    const changes = steps.map((values, index) => ({ frame: CHANGE_FRAMES[index], values }));
    await judge(
      steps.map(describeValues).join(' → '),
      (await play(effect, {}, INPUT, { changes })).sides,
      steps,
    );
  }
  const stamps = CHANGE_FRAMES.map((frame, index) => ({ frame, values: {}, on: index === 1 }));
  await judge('the footswitch', (await play(effect, {}, INPUT, { changes: stamps })).sides);
  await judge('reordering or changing presets', await playHandOver(effect));
  return breaches;
}
