import { copy, multiply } from '../dsp/blocks';
import type { Slot } from './slot';

const NO_CUT = -1;

/** Pedals in series. When its chain is left, the signal into it can be cut at one point, so that tails ring on. */
export class Row {
  readonly slots: Slot[] = [];
  private cutIndex = NO_CUT;
  private firstLiveIndex = 0;

  get latencyFrames(): number {
    let frames = 0;
    for (let index = 0; index < this.slots.length; index++) frames += this.slots[index].latencyFrames;
    return frames;
  }

  get tailFrames(): number {
    let frames = 0;
    for (let index = 0; index < this.slots.length; index++) frames += this.slots[index].tailFrames;
    return frames;
  }

  /** The first pedal whose tail should ring on, or the row's length if there is none. */
  get trailIndex(): number {
    const index = this.slots.findIndex((slot) => slot.effect.trails === true && slot.isSounding);
    return index < 0 ? this.slots.length : index;
  }

  get hasTrails(): boolean {
    return this.trailIndex < this.slots.length;
  }

  cutAtTrails(): void {
    this.cutIndex = this.trailIndex;
  }

  /** Once the cut is silent, what feeds it need not run. */
  dropPedalsBeforeCut(): void {
    this.firstLiveIndex = Math.max(0, this.cutIndex);
  }

  /** Returns whether the signal is stereo afterwards. */
  process(
    left: Float32Array,
    right: Float32Array,
    frames: number,
    stereo: boolean,
    cutGains: Float32Array,
  ): boolean {
    const { slots } = this;
    let stereoNow = stereo;
    for (let index = 0; index <= slots.length; index++) {
      if (index === this.cutIndex) {
        multiply(left, cutGains, frames);
        if (stereoNow) multiply(right, cutGains, frames);
      }
      if (index === slots.length) break;
      if (index >= this.firstLiveIndex) slots[index].process(left, right, frames);
      stereoNow = slots[index].stereoOut;
    }
    return stereoNow;
  }

  /** As `process`, but always fills both sides. */
  processToStereo(
    left: Float32Array,
    right: Float32Array,
    frames: number,
    stereo: boolean,
    cutGains: Float32Array,
  ): void {
    if (!this.process(left, right, frames, stereo, cutGains)) copy(left, right, frames);
  }
}
