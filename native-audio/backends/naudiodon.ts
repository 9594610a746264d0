import { createRequire } from 'node:module';
import { DeviceFault, type Backend } from './backend';
import { Driver } from './driver';
import { listThrough, openThrough } from './driver-stream';
import { ringPairForThread } from './ring-pair';

export const NAUDIODON_MISSING =
  'naudiodon is not installed, or not built for this computer. Choose another back end.';

function requireInstalled(): void {
  try {
    createRequire(import.meta.url).resolve('naudiodon');
  } catch {
    throw new DeviceFault('unavailable', NAUDIODON_MISSING);
  }
}

/**
 * naudiodon runs in a process of its own: its PortAudio has the soname of the one that the addon links, and it prints
 * to standard output. A thread of the host carries blocks between that process and the ring.
 */
export const naudiodonBackend: Backend = {
  async list(signal) {
    requireInstalled();
    return listThrough(Driver.inProcess('naudiodon-device'), signal);
  },

  async open(request, events, signal) {
    requireInstalled();
    const setup = {
      driver: Driver.inThread('naudiodon-pump'),
      rings: ringPairForThread(),
      nativeSignals: false,
    };
    return openThrough({ backend: 'naudiodon', ...setup }, request, events, signal);
  },
};
