import { loadAddon } from './addon';
import type { BlockPort } from './block-port';
import { Ring, WORD, type RingMemory } from './ring';
import { RingPort } from './ring-port';
import { signalsOf } from './signals';

/** What `Stream.handle` holds. */
export interface PortHandle {
  memory: RingMemory;
  sampleRateHz: number;
  nativeSignals: boolean;
}

/** Takes a stream over for the calling thread, and asks for real-time priority for that thread. */
export function openBlockPort(handle: unknown): BlockPort {
  const { memory, sampleRateHz, nativeSignals } = handle as PortHandle;
  const ring = new Ring(memory);
  const realTime = loadAddon()?.raisePriority(Atomics.load(ring.words, WORD.devicePriority)) ?? false;
  return new RingPort(ring, signalsOf(nativeSignals), sampleRateHz, realTime);
}
