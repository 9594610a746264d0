import { Worker } from 'node:worker_threads';
import { installedPath } from '../../native-audio/install-paths';
import type { Stream } from '../../native-audio/backends/stream';
import { until } from '../support/jack';
import { bundle } from '../support/process';

let script: Promise<string> | undefined;

/** Puts echo-worker.ts on a stream, and resolves once it plays or `hasEnded` says that it never will. */
export async function startEcho(stream: Stream, measuredBlocks = 0, hasEnded = () => false) {
  const stallMs = new Int32Array(new SharedArrayBuffer(4));
  script ??= bundle(installedPath('tests/devices/echo-worker.ts'));
  const worker = new Worker(await script, { workerData: { handle: stream.handle, stallMs, measuredBlocks } });
  const allocatedBytes: number[] = [];
  worker.on('message', (bytes) => allocatedBytes.push(bytes));
  const before = stream.counts().processedFrames;
  await until('the first blocks', () => hasEnded() || stream.counts().processedFrames > before + 4096);
  return {
    allocatedBytes,
    stall: (ms: number) => Atomics.store(stallMs, 0, ms),
    stop: () => worker.terminate(),
  };
}
