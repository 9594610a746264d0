import { HIGHEST_FREQUENCY_RATIO } from './biquad';
import { FLUSH_LEVEL } from './flush';

/**
 * The band output of a trapezoidal state-variable filter, s/(s² + 2·damping·s + 1), blended with its input, for a
 * centre that never rests. It is tuned now and then, and its coefficients run in straight lines between. No
 * tuning's update makes the state larger, so no mean of two does: it is stable under any sweep.
 */
export class SweptBandpass {
  // What `aim` aims at. They are fields because V8 allocates for a double that is passed to a call.
  centerHz = 0;
  damping = 0;
  mix = 0;
  private cross = 0;
  private lowFeed = 0;
  private bandKeep = 0;
  private wet = 0;
  private crossSlope = 0;
  private lowFeedSlope = 0;
  private bandKeepSlope = 0;
  private wetSlope = 0;
  private bandState = 0;
  private lowState = 0;

  constructor(private readonly sampleRateHz: number) {}

  /** Sets out to reach the settings in `frames` frames. */
  aim(frames: number): void {
    const warp = Math.tan(Math.PI * Math.min(HIGHEST_FREQUENCY_RATIO, this.centerHz / this.sampleRateHz));
    const doubleScale = 2 / (1 + warp * (warp + 2 * this.damping));
    const perFrame = 1 / frames;
    this.crossSlope = (warp * doubleScale - this.cross) * perFrame;
    this.lowFeedSlope = (warp * warp * doubleScale - this.lowFeed) * perFrame;
    this.bandKeepSlope = (doubleScale - 1 - this.bandKeep) * perFrame;
    this.wetSlope = (this.mix - this.wet) * perFrame;
    if (Math.abs(this.bandState) + Math.abs(this.lowState) < FLUSH_LEVEL) this.bandState = this.lowState = 0;
    if (Math.abs(this.wet) < FLUSH_LEVEL && this.mix === 0) this.wet = this.wetSlope = 0;
  }

  /** Takes the settings at once. */
  jump(): void {
    this.aim(1);
    this.cross += this.crossSlope;
    this.lowFeed += this.lowFeedSlope;
    this.bandKeep += this.bandKeepSlope;
    this.wet += this.wetSlope;
  }

  process(samples: Float32Array, start: number, end: number): void {
    const { crossSlope, lowFeedSlope, bandKeepSlope, wetSlope } = this;
    let { cross, lowFeed, bandKeep, wet, bandState: band, lowState: low } = this;
    for (let i = start; i < end; i++) {
      const input = samples[i];
      const drive = input - low;
      const nextBand = bandKeep * band + cross * drive;
      low = low + cross * band + lowFeed * drive;
      samples[i] = input + wet * (0.5 * (band + nextBand) - input);
      band = nextBand;
      cross += crossSlope;
      lowFeed += lowFeedSlope;
      bandKeep += bandKeepSlope;
      wet += wetSlope;
    }
    this.cross = cross;
    this.lowFeed = lowFeed;
    this.bandKeep = bandKeep;
    this.wet = wet;
    this.bandState = band;
    this.lowState = low;
  }
}
