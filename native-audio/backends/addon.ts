import { createRequire } from 'node:module';
import { unpackedPath } from '../install-paths';

/** What a thread needs to keep time and to hand blocks over. No method allocates. */
export interface Signals {
  /** Sleeps while `words[index]` is `expected`, but may return early. */
  wait(words: Int32Array, index: number, expected: number, timeoutMicroseconds: number): void;
  wake(words: Int32Array, index: number): void;
  /** A steady clock that wraps at `COUNTER_MASK`. */
  nowMicroseconds(): number;
}

/** The functions of native-audio/addon. */
export interface Addon extends Signals {
  /** Asks for real-time priority for the calling thread, below `devicePriority` if that is not 0. */
  raisePriority(devicePriority: number): boolean;
}

let addon: Addon | null | undefined;

/** The addon, or null where it is not built. */
export function loadAddon(): Addon | null {
  if (addon !== undefined) return addon;
  try {
    addon = createRequire(import.meta.url)(unpackedPath('addon', 'tonebench.node')) as Addon;
  } catch {
    addon = null;
  }
  return addon;
}
