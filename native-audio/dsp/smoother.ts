const DEFAULT_GLIDE_MS = 5;
const SETTLED_RATIO = 1e-6;
const SETTLED_FLOOR = 1e-9;

/**
 * Glides a control to its target through two one-pole filters, so that its slope has no corner to click on.
 * The first target holds at once.
 */
export class Smoother {
  /** The latest value. While `moving` is false it equals the target, and a loop may read it once. */
  value = Number.NaN;
  moving = false;
  private target = Number.NaN;
  private halfway = Number.NaN;
  private readonly step: number;

  /** `glideMs` is each pole's time constant; a move is 90% done after four of them. */
  constructor(sampleRateHz: number, glideMs: number = DEFAULT_GLIDE_MS) {
    this.step = 1 - Math.exp(-1000 / (glideMs * sampleRateHz));
  }

  set(target: number): void {
    if (target === this.target) return;
    if (Number.isNaN(this.target)) this.value = this.halfway = target;
    else this.moving = true;
    this.target = target;
  }

  next(): number {
    if (this.moving) this.advance();
    return this.value;
  }

  /** Writes the next `frames` values. */
  fill(values: Float32Array | Float64Array, frames: number): void {
    for (let i = 0; i < frames; i++) {
      if (this.moving) this.advance();
      values[i] = this.value;
    }
  }

  /** Applies the next `frames` values as a gain. */
  multiply(samples: Float32Array, frames: number): void {
    let i = 0;
    for (; i < frames && this.moving; i++) {
      this.advance();
      samples[i] *= this.value;
    }
    const gain = this.value;
    if (gain !== 1) for (; i < frames; i++) samples[i] *= gain;
  }

  /** Moves `value` on by one frame. It returns no double, so it allocates nothing even where it is not inlined. */
  advance(): void {
    const target = this.target;
    this.halfway += this.step * (target - this.halfway);
    this.value += this.step * (this.halfway - this.value);
    const remaining = Math.abs(target - this.value) + Math.abs(target - this.halfway);
    if (remaining < SETTLED_RATIO * Math.abs(target) + SETTLED_FLOOR) {
      this.value = this.halfway = target;
      this.moving = false;
    }
  }
}
