import type { Host } from '../../electron/host/host';

/** Loops exact samples in place of the guitar, without the fades that a file's ends get. */
export function playLoop(host: Host, loop: Float32Array) {
  const samples = new Float32Array(new SharedArrayBuffer(loop.byteLength));
  samples.set(loop);
  host.engine.setStage('standIn', { samples });
}
