import { MAX_BLOCK_FRAMES, type Setup } from '../effects/define';
import { Smoother } from './smoother';

/** A gliding control as one value a frame, where a kernel can read it. At rest it costs nothing. */
export class ControlSignal {
  readonly values: Float32Array;
  readonly address: number;
  private readonly smoother: Smoother;
  private stale = true;

  constructor(setup: Setup, glideMs?: number) {
    this.values = setup.floats(MAX_BLOCK_FRAMES);
    this.address = this.values.byteOffset;
    this.smoother = new Smoother(setup.sampleRateHz, glideMs);
  }

  set(target: number): void {
    this.smoother.set(target);
  }

  /** Makes `values` hold the next `frames` values, and returns it. */
  advance(frames: number): Float32Array {
    const { moving } = this.smoother;
    if (moving || this.stale) this.smoother.fill(this.values, moving ? frames : MAX_BLOCK_FRAMES);
    this.stale = moving;
    return this.values;
  }
}
