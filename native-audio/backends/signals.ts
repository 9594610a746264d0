import { loadAddon, type Signals } from './addon';
import { COUNTER_MASK } from './ring';

/**
 * Every clock that JavaScript has allocates its reading, so this one only counts the waits that ran out. That serves
 * the worker's timeouts, and the device measures the worker's time in its place.
 */
class AtomicsSignals implements Signals {
  private waitedMicroseconds = 0;

  wait(words: Int32Array, index: number, expected: number, timeoutMicroseconds: number): void {
    // Whole milliseconds, because a fraction would be allocated.
    const timeoutMs = ((timeoutMicroseconds + 999) / 1000) | 0;
    if (Atomics.wait(words, index, expected, timeoutMs) !== 'timed-out') return;
    this.waitedMicroseconds = (this.waitedMicroseconds + timeoutMicroseconds) & COUNTER_MASK;
  }

  wake(words: Int32Array, index: number): void {
    Atomics.notify(words, index);
  }

  nowMicroseconds(): number {
    return this.waitedMicroseconds;
  }
}

/** Both ends of a ring must choose alike: a native wait is not ended by `Atomics.notify`. */
export function signalsOf(native: boolean): Signals {
  return (native && loadAddon()) || new AtomicsSignals();
}
