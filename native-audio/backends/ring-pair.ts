import { closeSync } from 'node:fs';
import type { Addon } from './addon';
import { RING_BYTES, type RingMemory } from './ring';

const LARGEST_PAGE_BYTES = 65_536;
const PAIR_BYTES = Math.ceil((2 * RING_BYTES) / LARGEST_PAGE_BYTES) * LARGEST_PAGE_BYTES;

/** A stream's ring, followed by one for the input of a second card. */
export interface RingPair {
  memory: RingMemory;
  /** Lets another process map the same memory. */
  file?: number;
  /** To be called once the driver has gone. */
  release(): void;
}

export function captureMemoryOf({ buffer, byteOffset }: RingMemory): RingMemory {
  return { buffer, byteOffset: byteOffset + RING_BYTES };
}

export function ringPairForThread(): RingPair {
  return { memory: { buffer: new SharedArrayBuffer(PAIR_BYTES), byteOffset: 0 }, release: () => undefined };
}

export function mapRingPair(addon: Addon, file: number): RingMemory {
  const buffer = new SharedArrayBuffer(PAIR_BYTES + LARGEST_PAGE_BYTES);
  return { buffer, byteOffset: addon.mapInto(new Uint8Array(buffer), PAIR_BYTES, file) };
}

export function ringPairForProcess(addon: Addon): RingPair {
  const file = addon.createSharedFile(PAIR_BYTES);
  const memory = mapRingPair(addon, file);
  const release = (): void => {
    // The allocator gets ordinary pages back. A worker that still holds the buffer sees a closed ring.
    addon.mapInto(new Uint8Array(memory.buffer), PAIR_BYTES, -1);
    closeSync(file);
  };
  return { memory, file, release };
}
