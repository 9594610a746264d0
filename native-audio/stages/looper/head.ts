import { Fade } from '../../dsp/fade';
import { windowedSinc } from '../../dsp/windowed-sinc';
import { MAX_BLOCK_FRAMES } from '../../effects/define';
import { CELL, type Tape } from './tape';

export const LOOP_FADE_MS = 5;

const REACH_FRAMES = 12;
const KERNEL_STEPS = 128;
const KERNEL_CUTOFF = 0.45;
const KERNEL_BETA = 8.5;
/** Reads and writes between frames. One more step at its end lets a look-up blend with the next. */
const KERNEL = Float32Array.from(
  [...windowedSinc(2 * REACH_FRAMES * KERNEL_STEPS + 1, KERNEL_CUTOFF / KERNEL_STEPS, KERNEL_BETA), 0],
  (tap) => tap * KERNEL_STEPS,
);

const gains = new Float32Array(MAX_BLOCK_FRAMES);

/** A place on the tape that moves at any speed, either way, and can be faded in and out. */
export class Head {
  readonly fade: Fade;
  version = 0;
  position = Number.NaN;
  /** Frames of tape for each frame of the stream. At ±1 the position is whole, and samples pass untouched. */
  step = Number.NaN;

  constructor(
    private readonly tape: Tape,
    sampleRateHz: number,
  ) {
    this.fade = new Fade(sampleRateHz, LOOP_FADE_MS, false);
  }

  /** Goes to where `leader` was `lagFrames` of the stream ago, and far enough back not to be heard by it. */
  trail(leader: Head, lagFrames: number): void {
    const { step } = leader;
    const speed = Math.abs(step);
    const gap = speed === 1 ? lagFrames : Math.max(lagFrames * speed, 2 * REACH_FRAMES * Math.max(1, speed));
    const length = this.tape.cells[CELL.lengthFrames];
    this.step = step;
    this.position = (leader.position - Math.sign(step) * (gap % length) + length) % length;
  }

  /** Adds the tape to the block. */
  play(left: Float32Array, right: Float32Array, frames: number): void {
    if (!this.fade.isClosed) this.run(left, right, frames, false);
  }

  /** Adds the block to the tape's draft. */
  overdub(left: Float32Array, right: Float32Array, frames: number): void {
    if (!this.fade.isClosed) this.run(left, right, frames, true);
  }

  private run(left: Float32Array, right: Float32Array, frames: number, writes: boolean): void {
    this.fade.fill(gains, frames);
    if (Math.abs(this.step) === 1) this.runOnFrames(left, right, frames, writes);
    else this.runBetweenFrames(left, right, frames, writes);
  }

  private runOnFrames(left: Float32Array, right: Float32Array, frames: number, writes: boolean): void {
    const { tape, version } = this;
    const { samples } = tape;
    const length = tape.cells[CELL.lengthFrames];
    const step = this.step | 0;
    let frame = this.position | 0;
    for (let i = 0; i < frames; i++) {
      if (writes) {
        const at = tape.locateToWrite(frame);
        samples[at] += gains[i] * left[i];
        samples[at + 1] += gains[i] * right[i];
      } else {
        const at = tape.locate(version, frame);
        left[i] += gains[i] * samples[at];
        right[i] += gains[i] * samples[at + 1];
      }
      frame = (frame + step + length) % length;
    }
    this.position = frame;
  }

  private runBetweenFrames(left: Float32Array, right: Float32Array, frames: number, writes: boolean): void {
    const { tape, version, step } = this;
    const { samples } = tape;
    const length = tape.cells[CELL.lengthFrames];
    // Above the tape's own speed the kernel widens, to keep out what the stream's rate cannot carry.
    const width = Math.max(1, Math.abs(step));
    const reach = REACH_FRAMES * width;
    const scale = (writes ? Math.abs(step) : 1) / width;
    let { position } = this;
    for (let i = 0; i < frames; i++) {
      const start = position + length - reach;
      for (let near = (start | 0) + 1; near < start + 2 * reach; near++) {
        const place = ((near - start) * KERNEL_STEPS) / width;
        const below = place | 0;
        const weight =
          scale * gains[i] * (KERNEL[below] + (place - below) * (KERNEL[below + 1] - KERNEL[below]));
        if (writes) {
          const at = tape.locateToWrite(near % length);
          samples[at] += weight * left[i];
          samples[at + 1] += weight * right[i];
        } else {
          const at = tape.locate(version, near % length);
          left[i] += weight * samples[at];
          right[i] += weight * samples[at + 1];
        }
      }
      position += step;
      position -= length * Math.floor(position / length);
    }
    this.position = position;
  }
}
