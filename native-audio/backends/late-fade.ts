const FADE_FRAMES = 64;
const GAINS = Float32Array.from({ length: FADE_FRAMES + 1 }, (_, frames) => {
  const part = frames / FADE_FRAMES;
  return part * part * (3 - 2 * part);
});

/** One channel of what the addon's callback does: a late block leads the last sample to zero, and the next fades in. */
export class LateFade {
  private fadedInFrames = 0;
  private heldFrames = 0;
  private held = 0;
  private last = 0;

  /** Changes the block in place. What a late one holds is ignored. */
  apply(samples: Float32Array, frames: number, onTime: boolean): void {
    if (!onTime && this.fadedInFrames > 0) {
      this.held = this.last;
      this.fadedInFrames = 0;
      this.heldFrames = FADE_FRAMES;
    }
    for (let i = 0; i < frames; i++) {
      if (onTime && this.fadedInFrames < FADE_FRAMES) this.fadedInFrames++;
      if (this.heldFrames > 0) this.heldFrames--;
      samples[i] = (onTime ? samples[i] * GAINS[this.fadedInFrames] : 0) + this.held * GAINS[this.heldFrames];
    }
    if (frames > 0) this.last = samples[frames - 1];
  }
}
