import { windowedSinc } from '../../dsp/windowed-sinc';
import { LateFade } from '../late-fade';
import { RING_MASK, WORD, type Ring } from '../ring';
import { ClockFollower, HALF_TAPS } from './clock-follower';

const TAPS = 2 * HALF_TAPS;
/** The kernel is tabulated at this many places between two frames, and interpolated between those. */
const PHASES = 256;
/** As a part of the lower of the two rates. */
const CUTOFF = 0.45;
const KAISER_BETA = 10;

/** Row `phase` holds the taps for a position `phase / PHASES` past a frame. */
function kernelTable(cutoff: number): Float32Array {
  const kernel = windowedSinc(TAPS * PHASES + 1, cutoff / PHASES, KAISER_BETA);
  return Float32Array.from({ length: (PHASES + 1) * TAPS }, (_, index) => {
    const [phase, tap] = [Math.floor(index / TAPS), index % TAPS];
    return PHASES * kernel[(tap + 1) * PHASES - phase];
  });
}

/** Reads an input card's ring on an output card's clock. Nothing allocates after the constructor. */
export class Bridge {
  readonly follower: ClockFollower;
  private readonly table: Float32Array;
  private readonly fadeLeft = new LateFade();
  private readonly fadeRight = new LateFade();

  constructor(
    private readonly capture: Ring,
    inputRateHz: number,
    outputRateHz: number,
  ) {
    this.follower = new ClockFollower(inputRateHz, outputRateHz);
    this.table = kernelTable(CUTOFF * Math.min(1, outputRateHz / inputRateHz));
  }

  /** Must come before each `read`. `outputAtMicroseconds` is when the output card's newest block arrived. */
  steer(frames: number, backlogFrames: number, outputAtMicroseconds: number): void {
    const { words } = this.capture;
    const dropouts = this.follower.dropouts;
    this.follower.steer(
      frames,
      backlogFrames,
      outputAtMicroseconds,
      Atomics.load(words, WORD.captured),
      Atomics.load(words, WORD.blockFrames),
      Atomics.load(words, WORD.capturedAtMicroseconds),
    );
    if (this.follower.dropouts !== dropouts) Atomics.add(words, WORD.driverDropouts, 1);
  }

  read(left: Float32Array, right: Float32Array, frames: number): void {
    const { locked } = this.follower;
    if (locked) this.resample(left, right, frames);
    this.fadeLeft.apply(left, frames, locked);
    this.fadeRight.apply(right, frames, locked);
    this.follower.advance(frames);
  }

  private resample(left: Float32Array, right: Float32Array, frames: number): void {
    const { position, fraction, step } = this.follower;
    const { inputLeft, inputRight } = this.capture;
    const { table } = this;
    for (let i = 0; i < frames; i++) {
      const place = (fraction + i * step) * PHASES;
      const wholePhases = place | 0;
      const between = place - wholePhases;
      const first = position + ((wholePhases / PHASES) | 0) - HALF_TAPS + 1;
      const row = (wholePhases % PHASES) * TAPS;
      let sumLeft = 0;
      let sumRight = 0;
      for (let tap = 0; tap < TAPS; tap++) {
        const weight = table[row + tap] + between * (table[row + TAPS + tap] - table[row + tap]);
        sumLeft += weight * inputLeft[(first + tap) & RING_MASK];
        sumRight += weight * inputRight[(first + tap) & RING_MASK];
      }
      left[i] = sumLeft;
      right[i] = sumRight;
    }
  }
}
