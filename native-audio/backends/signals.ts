import { loadAddon, type Signals } from './addon';
import { COUNTER_MASK } from './ring';

const ATOMICS_SIGNALS: Signals = {
  wait(words, index, expected, timeoutMicroseconds) {
    // Whole milliseconds, because a fraction would be allocated.
    Atomics.wait(words, index, expected, Math.ceil(timeoutMicroseconds / 1000) | 0);
  },
  wake(words, index) {
    Atomics.notify(words, index);
  },
  nowMicroseconds() {
    // V8 optimises this array away, whereas `performance.now` always allocates its number.
    const time = process.hrtime();
    return (Math.imul(time[0], 1e6) + ((time[1] / 1000) | 0)) & COUNTER_MASK;
  },
};

/** Both ends of a ring must choose alike: a native wait is not ended by `Atomics.notify`. */
export function signalsOf(native: boolean): Signals {
  return (native && loadAddon()) || ATOMICS_SIGNALS;
}
