import { Smoother } from '../dsp/smoother';
import { MAX_BLOCK_FRAMES } from '../effects/define';

/** A gain that the host writes to a cell of shared memory, as a glide. */
export class Level {
  /** The gain for each frame, after `advance`. */
  readonly gains = new Float32Array(MAX_BLOCK_FRAMES);
  private readonly smoother: Smoother;
  private target = Number.NaN;

  constructor(
    private readonly cells: Float64Array,
    private readonly index: number,
    sampleRateHz: number,
  ) {
    this.smoother = new Smoother(sampleRateHz);
  }

  advance(frames: number): void {
    // Passing a double to a call may allocate, so it is passed only when it has changed.
    if (this.cells[this.index] !== this.target) this.smoother.set((this.target = this.cells[this.index]));
    this.smoother.fill(this.gains, frames);
  }
}
