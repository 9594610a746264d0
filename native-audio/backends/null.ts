import { Worker } from 'node:worker_threads';
import type { StreamInfo } from '../../shared/audio';
import { workerPath } from '../install-paths';
import { loadAddon } from './addon';
import type { Backend } from './backend';
import type { PortHandle } from './open-port';
import { newRingMemory, Ring, WORD } from './ring';
import { RingStream } from './ring-stream';

/** No sound card: the input is silent, and the output goes nowhere. */
export const nullBackend: Backend = {
  list: async () => [],

  async open({ sampleRateHz, blockFrames, inputChannel }, events) {
    const handle: PortHandle = { memory: newRingMemory(), sampleRateHz, nativeSignals: loadAddon() !== null };
    Atomics.store(new Ring(handle.memory).words, WORD.open, 1);
    const clock = new Worker(workerPath('null-clock'), { workerData: { handle, blockFrames } });
    clock.on('error', () => events.ended());
    const info: StreamInfo = {
      backend: 'null',
      input: '',
      output: '',
      inputChannels: inputChannel === 'stereo' ? 2 : 1,
      sampleRateHz,
      blockFrames,
      claimedLatencyFrames: 0,
      bridged: false,
    };
    return new RingStream(info, handle, async () => void (await clock.terminate()));
  },
};
