import type { Effect } from '../../../native-audio/effects/define';
import { MAX_TAIL_SECONDS } from '../../../native-audio/engine/slot';
import type { Values } from '../../../shared/controls';
import { peakOf, toDb } from '../../support/signals';
import { describeValues, play, plucks, randomSettings, rigOf, switchSettings, TEST_PEAK } from './play';

/** Long silences are cheapest at a low rate. */
const SLOW_RATE_HZ = 8000;
const TAIL_RATE_HZ = 16_000;
const TAIL_END_DB = -90;
const SILENT_DB = -140;
/** A number that has decayed this far is denormal in single precision, or nearly, and nothing is flushing it. */
const VANISHING = 1e-35;
const ALIVE = 1e-30;

/** The effect, and all the numbers that its processors keep in fields and in their workspace. */
function spyOn(effect: Effect) {
  const roots: Record<string, object> = {};
  const create: Effect['create'] = (setup, values) => {
    const buffers: Float32Array[] = (roots.workspace = []);
    const floats = (length: number) => buffers[buffers.push(setup.floats(length)) - 1];
    return (roots.processor = effect.create({ ...setup, floats }, values));
  };
  const snapshot = () => {
    const state = new Map<string, ArrayLike<number>>();
    const seen = new Set<object>();
    const overlaid = new Set<number>();
    const floatArrays = new Map<string, Float32Array>();
    const walk = (value: unknown, path: string) => {
      if (typeof value === 'number') state.set(path, [value]);
      if (typeof value !== 'object' || value === null || seen.has(value)) return;
      seen.add(value);
      if (value instanceof Float32Array) floatArrays.set(path, value);
      else if (!ArrayBuffer.isView(value))
        for (const [key, field] of Object.entries(value)) walk(field, `${path}.${key}`);
      else if (value.buffer instanceof SharedArrayBuffer) overlaid.add(value.byteOffset);
      if (value instanceof Float64Array) state.set(path, value.slice());
    };
    walk(roots.processor, 'this');
    walk(roots.workspace, 'workspace');
    // Workspace that is viewed as another type does not hold floats.
    for (const [path, array] of floatArrays)
      if (!overlaid.has(array.byteOffset)) state.set(path, array.slice());
    return state;
  };
  return { effect: { ...effect, create }, snapshot };
}

/** Silence is slow only when state decays into denormals, so this looks for that rather than at a clock. */
async function checkDecay(effect: Effect, values: Values) {
  const spy = spyOn(effect);
  const rig = await rigOf([spy.effect], values, SLOW_RATE_HZ);
  const tailSeconds = rig.tailFrames / SLOW_RATE_HZ;
  if (tailSeconds > MAX_TAIL_SECONDS / 2) return [];
  const [left, right] = [plucks(SLOW_RATE_HZ, SLOW_RATE_HZ), new Float32Array(SLOW_RATE_HZ)];
  rig.process(left, right, 0, SLOW_RATE_HZ);
  const playing = spy.snapshot();
  // What falls by 90 dB in a tail is vanishing after eight; an envelope, which has no tail, gets 30 s.
  for (let second = 0; second < Math.max(30, 8 * tailSeconds); second++)
    rig.process(left.fill(0), right, 0, SLOW_RATE_HZ);
  const breaches = [...rig.faults];
  const restDb = toDb(Math.max(peakOf(left), peakOf(right)));
  if (restDb > SILENT_DB) breaches.push(`long after the tail the output stays at ${restDb.toFixed(0)} dBFS`);
  for (const [path, numbers] of spy.snapshot()) {
    const before = playing.get(path) ?? [];
    for (let i = 0; i < numbers.length; i++) {
      if (!(numbers[i] !== 0 && Math.abs(numbers[i]) < VANISHING && Math.abs(before[i]) > ALIVE)) continue;
      breaches.push(
        `${path}[${i}] has decayed to ${numbers[i].toPrecision(2)}; flush it before it is denormal`,
      );
      break;
    }
  }
  return breaches.map((breach) => `${describeValues(values)}: ${breach}`);
}

export async function checkSilence(effect: Effect) {
  const breaches: string[] = [];
  for (const values of [...switchSettings(effect), ...randomSettings(effect, 4, true)]) {
    const db = toDb(Math.max(...(await play(effect, values, new Float32Array(4096))).sides.map(peakOf)));
    if (db > SILENT_DB)
      breaches.push(`${describeValues(values)}: silence comes out at ${db.toFixed(0)} dBFS`);
  }
  for (const values of [{}, ...randomSettings(effect, 2)])
    breaches.push(...(await checkDecay(effect, values)));
  return breaches;
}

export async function checkTail(effect: Effect) {
  const breaches: string[] = [];
  const burst = plucks(0.28 * TAIL_RATE_HZ, TAIL_RATE_HZ);
  for (const [index, values] of [...switchSettings(effect), ...randomSettings(effect, 3)].entries()) {
    const { tailFrames } = await rigOf([effect], values, TAIL_RATE_HZ);
    if (tailFrames >= MAX_TAIL_SECONDS * TAIL_RATE_HZ) continue;
    const input = new Float32Array(burst.length + Math.ceil(1.25 * tailFrames) + TAIL_RATE_HZ / 2);
    input.set(burst);
    const { sides } = await play(effect, values, input, { sampleRateHz: TAIL_RATE_HZ });
    // A boost lifts the tail with the sound.
    const floor = 10 ** (TAIL_END_DB / 20) * Math.max(1, ...sides.map((side) => peakOf(side) / TEST_PEAK));
    const heardFrames =
      Math.max(...sides.map((side) => side.findLastIndex((sample) => Math.abs(sample) > floor))) +
      1 -
      burst.length;
    const overstated = index === 0 && tailFrames > 3 * heardFrames + 2 * TAIL_RATE_HZ;
    if (heardFrames > tailFrames || overstated) {
      const [reported, heard] = [tailFrames, heardFrames].map((frames) =>
        (frames / TAIL_RATE_HZ).toPrecision(3),
      );
      breaches.push(
        `${describeValues(values)} at ${TAIL_RATE_HZ} Hz: it reports ${reported} s, and is heard for ${heard} s`,
      );
    }
  }
  return breaches;
}
