// Statistics of the last `length` samples, in place, at a constant cost a sample. Both start from silence.
import type { Workspace } from '../effects/define';

/**
 * For samples from 0 up. The stream is cut into stretches of `length`; a window is then the end of the last
 * stretch and the start of this one, and the maxima of all ends are found once a stretch.
 */
export class MovingMaximum {
  /** Before `position`, this stretch; from there on, the maximum of the last stretch's rest. */
  private readonly ring: Float32Array;
  private position = 0;
  private stretchMaximum = 0;

  constructor(
    workspace: Workspace,
    private readonly length: number,
  ) {
    this.ring = workspace.floats(length + 1);
  }

  process(samples: Float32Array, frames: number): void {
    const { ring, length } = this;
    let { position, stretchMaximum } = this;
    for (let i = 0; i < frames; i++) {
      if (samples[i] > stretchMaximum) stretchMaximum = samples[i];
      ring[position++] = samples[i];
      samples[i] = ring[position] > stretchMaximum ? ring[position] : stretchMaximum;
      if (position < length) continue;
      while (--position > 0) if (ring[position] > ring[position - 1]) ring[position - 1] = ring[position];
      stretchMaximum = 0;
    }
    this.position = position;
    this.stretchMaximum = stretchMaximum;
  }
}

export class MovingMean {
  private readonly ring: Float32Array;
  private position = 0;
  private sum = 0;
  /** Replaces `sum` each time round, so that rounding errors do not pile up. */
  private freshSum = 0;

  constructor(workspace: Workspace, length: number) {
    this.ring = workspace.floats(length);
  }

  process(samples: Float32Array, frames: number): void {
    const { ring } = this;
    const weight = 1 / ring.length;
    let { position, sum, freshSum } = this;
    for (let i = 0; i < frames; i++) {
      sum += samples[i] - ring[position];
      freshSum += samples[i];
      ring[position++] = samples[i];
      samples[i] = weight * sum;
      if (position < ring.length) continue;
      position = 0;
      sum = freshSum;
      freshSum = 0;
    }
    this.position = position;
    this.sum = sum;
    this.freshSum = freshSum;
  }
}
