import { MAX_BLOCK_FRAMES, type Workspace } from '../effects/define';
import { nextPowerOfTwo } from './fft';

/** Smaller samples are stored as zero, so that decaying feedback never reaches the slow denormal numbers. */
const FLOOR = 1e-20;
const FLOOR_SQUARED = FLOOR * FLOOR;
/** +24 dBFS. Larger samples are clipped, so that no feedback loop grows without bound. */
const CEILING = 16;
/** Interpolation reads this far behind the delay, and one frame ahead of it. */
const INTERPOLATION_FRAMES = 2;

/**
 * The past of one signal. For each block: `write` and read in either order, then `advance`.
 * Delays are counted from the block's own frames, so a delay of 0 reads what was just written. A feedback loop
 * reads before it writes, and so works in blocks no longer than its delay (one frame less if it interpolates).
 * Prefer the block methods: V8 allocates for each fractional number that crosses a call which it did not inline.
 */
export class DelayLine {
  /** Frame `i` of the block, delayed by `d` frames, is `buffer[(position + i - d) & mask]`. */
  readonly buffer: Float32Array;
  readonly mask: number;
  position = 0;

  constructor(workspace: Workspace, maxDelayFrames: number) {
    const length = nextPowerOfTwo(maxDelayFrames + MAX_BLOCK_FRAMES + INTERPOLATION_FRAMES);
    this.buffer = workspace.floats(length);
    this.mask = (length - 1) | 0;
  }

  write(samples: Float32Array, frames: number): void {
    const { buffer, mask, position } = this;
    for (let i = 0; i < frames; i++) {
      const sample = samples[i];
      const size = Math.abs(sample);
      buffer[(position + i) & mask] =
        size > FLOOR ? (size < CEILING ? sample : (CEILING * sample) / size) : 0;
    }
  }

  /** Writes one frame of the block. */
  put(frame: number, sample: number): void {
    const size = Math.abs(sample);
    this.buffer[(this.position + frame) & this.mask] =
      size > FLOOR ? (size < CEILING ? sample : (CEILING * sample) / size) : 0;
  }

  advance(frames: number): void {
    this.position = (this.position + frames) & this.mask;
  }

  /** Reads the block at a whole number of frames' delay. */
  read(output: Float32Array, frames: number, delayFrames: number): void {
    const { buffer, mask } = this;
    const start = (this.position - delayFrames) | 0;
    for (let i = 0; i < frames; i++) output[i] = buffer[(start + i) & mask];
  }

  /** Reads each frame at its own delay from 0 up, by cubic Lagrange interpolation, which never amplifies. */
  sweep(output: Float32Array, frames: number, delayFrames: Float32Array | Float64Array): void {
    const { buffer, mask, position } = this;
    for (let i = 0; i < frames; i++) {
      const whole = delayFrames[i] | 0;
      const part = delayFrames[i] - whole;
      const index = (position + i - whole) | 0;
      const near = buffer[index & mask];
      const far = buffer[(index - 1) & mask];
      const step = far - near;
      const farBend = buffer[(index - 2) & mask] - far - step;
      // Under one frame of delay the newer sample has not arrived, and a parabola stands in for the cubic.
      const nearBend = whole > 0 ? buffer[(index + 1) & mask] - near + step : farBend;
      output[i] =
        near + part * (step + (part - 1) * (1 / 6) * ((2 - part) * nearBend + (1 + part) * farBend));
    }
  }

  /**
   * One frame of `sweep`, for loops that decide frame by frame. V8 inlines about two calls of this in one
   * function, and further ones allocate; that is also why `sweep` does not call it.
   */
  at(frame: number, delayFrames: number): number {
    const { buffer, mask } = this;
    const whole = delayFrames | 0;
    const part = delayFrames - whole;
    const index = this.position + frame - whole;
    const near = buffer[index & mask];
    const far = buffer[(index - 1) & mask];
    const step = far - near;
    const farBend = buffer[(index - 2) & mask] - far - step;
    // Under one frame of delay the newer sample has not arrived, and a parabola stands in for the cubic.
    const nearBend = whole > 0 ? buffer[(index + 1) & mask] - near + step : farBend;
    return near + part * (step + (part - 1) * (1 / 6) * ((2 - part) * nearBend + (1 + part) * farBend));
  }
}

/** Zero for a filter's state that has died away. Once a block is often enough. It is short enough that V8 always inlines it. */
export function flushed(state: number): number {
  return state * state > FLOOR_SQUARED ? state : 0;
}
