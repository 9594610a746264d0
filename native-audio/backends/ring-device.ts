import type { Signals } from './addon';
import { COUNTER_MASK, distance, RING_MASK, WORD, type Ring } from './ring';

/** The device's end of a ring, for the back ends that have no native callback. */
export class RingDevice {
  private position = 0;

  constructor(
    private readonly ring: Ring,
    private readonly signals: Signals,
    /** For a worker that has no clock of its own: see signals.ts. */
    private readonly timesWorker: boolean,
  ) {}

  /** Where a frame lies in the rings, counted from the start of the next block. */
  indexOf(frame: number): number {
    return (this.position + frame) & RING_MASK;
  }

  /** Hands the next block to the worker, and says whether its output came in time. */
  exchange(frames: number, timeoutMicroseconds: number): boolean {
    const { words } = this.ring;
    const since = this.nowMicroseconds();
    const expected = Atomics.load(words, WORD.playing) === 1;
    this.position = (this.position + frames) & COUNTER_MASK;
    Atomics.store(words, WORD.blockFrames, frames);
    Atomics.store(words, WORD.captured, this.position);
    Atomics.store(words, WORD.blocks, (words[WORD.blocks] + 1) & COUNTER_MASK);
    this.signals.wake(words, WORD.captured);
    if (!expected) return false;
    const onTime = this.waitForOutput(since, timeoutMicroseconds);
    if (!onTime) Atomics.add(words, WORD.lateBlocks, 1);
    if (this.timesWorker) this.ring.addBusy(distance(since, this.nowMicroseconds()));
    return onTime;
  }

  private nowMicroseconds(): number {
    return this.timesWorker ? (performance.now() * 1000) & COUNTER_MASK : this.signals.nowMicroseconds();
  }

  private waitForOutput(since: number, timeoutMicroseconds: number): boolean {
    const { words } = this.ring;
    for (;;) {
      const processed = Atomics.load(words, WORD.processed);
      if (processed === this.position) return true;
      const leftMicroseconds = timeoutMicroseconds - distance(since, this.nowMicroseconds());
      if (leftMicroseconds <= 0) return false;
      this.signals.wait(words, WORD.processed, processed, leftMicroseconds);
    }
  }
}
