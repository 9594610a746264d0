// What the host and the audio worker tell each other. Knobs do not go this way, but through shared memory.
import type { StageName } from '../stages/registry';
import type { Kernels } from './arena';
import type { PlacedChain } from './plan';

/** Cells of `AudioWorkerData.signals`. The worker never returns to its event loop, so a flag says that mail waits. */
export const SIGNAL = { mail: 0, heartbeat: 1 } as const;

export interface Region {
  byteOffset: number;
  bytes: number;
}

export interface AudioWorkerData {
  memory: WebAssembly.Memory;
  kernels: Kernels;
  signals: Int32Array;
  panel: SharedArrayBuffer;
  taps: SharedArrayBuffer;
  /** The effects to warm up, and a stretch of the memory that is the worker's own until it is ready. */
  warmUp: { effectIds: string[]; region: Region } | undefined;
}

export type ToAudioWorker =
  | { type: 'open'; handle: unknown; inputChannels: 1 | 2 }
  | { type: 'close' }
  | { type: 'chain'; chainId: number; placed: PlacedChain }
  | { type: 'stage'; name: StageName; config: unknown }
  | { type: 'countCollections' };

export type FromAudioWorker =
  | { type: 'ready' }
  | { type: 'opened'; realTime: boolean }
  | { type: 'started'; chainId: number }
  | { type: 'finished'; chainId: number }
  | { type: 'faulted'; chainId: number; pedal: string; cause: string }
  | { type: 'collections'; count: number };
