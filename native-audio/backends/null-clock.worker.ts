// The `null` back end's stand-in for a sound card: silent blocks, at the pace of the system's clock.
import { workerData } from 'node:worker_threads';
import { loadAddon } from './addon';
import type { PortHandle } from './open-port';
import { Ring, WORD } from './ring';
import { RingDevice } from './ring-device';
import { signalsOf } from './signals';

/** After a longer stop, such as the computer's sleep, the missed blocks are not made up. */
const MAX_BEHIND_MS = 250;

const { handle, blockFrames } = workerData as { handle: PortHandle; blockFrames: number };
const ring = new Ring(handle.memory);
const device = new RingDevice(ring, signalsOf(handle.nativeSignals), !handle.nativeSignals);
const periodMs = (1000 * blockFrames) / handle.sampleRateHz;

loadAddon()?.raisePriority(0);
let dueMs = performance.now();
while (Atomics.load(ring.words, WORD.open) === 1) {
  device.exchange(blockFrames, Math.round(periodMs * 1000));
  const nowMs = performance.now();
  dueMs = nowMs - dueMs > MAX_BEHIND_MS + periodMs ? nowMs : dueMs + periodMs;
  if (dueMs > nowMs) Atomics.wait(ring.words, WORD.open, 1, dueMs - nowMs);
}
