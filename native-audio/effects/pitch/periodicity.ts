import { Biquad } from '../../dsp/biquad';
import { copy } from '../../dsp/blocks';
import { DelayLine } from '../../dsp/delay-line';
import { MAX_BLOCK_FRAMES, type Setup } from '../define';

/** Results are whole numbers: lags in subframes, and likeness in parts of FULL_LIKENESS. */
export const SUBFRAME_BITS = 10;
export const SUBFRAMES = 1 << SUBFRAME_BITS;
export const FULL_LIKENESS = 1 << 26;

/** The same at every sample rate, so that the cost and the results are too. */
const ANALYSIS_RATE_HZ = 8000;
/**
 * Higher partials are stretched sharp by the string's stiffness, and would pull the period short.
 * This low-pass has its poles at 100 and 900 Hz.
 */
const TILT = { hz: 300, q: 0.3 };
const HIGHPASS_HZ = 30;
/** The kernel works on this many lags at once. */
const LAG_GROUP = 8;
const MAX_PEAKS = 256;
/** Smaller samples would have denormal squares. */
const INAUDIBLE = 1e-12;
/** Keeps the fit of a peak finite when it is as sharp as Nyquist. */
const MAX_BEND = 0.99;

interface LikenessKernel extends WebAssembly.Exports {
  correlate(output: number, samples: number, windowLength: number, lagCount: number): void;
}

/** Finds the lags at which a signal repeats itself. For each block: `take`, `measure` at any frames, `advance`. */
export class Periodicity {
  /** After `measure`: the peaks of the normalised autocorrelation, from the shortest lag. */
  peakCount = 0;
  readonly peakLags = new Int32Array(MAX_PEAKS);
  readonly peakLikeness = new Int32Array(MAX_PEAKS);
  private readonly kernel: LikenessKernel;
  private readonly lowpass: Biquad;
  private readonly highpass: Biquad;
  private readonly history: DelayLine;
  private readonly block: Float32Array;
  /** The past at the analysis rate, newest first. */
  private readonly recent: Float32Array;
  private readonly recentAddress: number;
  private readonly likeness: Float32Array;
  private readonly likenessAddress: number;
  private readonly windowLength: number;
  private readonly strideFrames: number;

  constructor(setup: Setup, windowMs: number, longestLagMs: number) {
    const lagCount = LAG_GROUP * Math.ceil((longestLagMs * ANALYSIS_RATE_HZ) / 1000 / LAG_GROUP);
    this.windowLength = Math.round((windowMs * ANALYSIS_RATE_HZ) / 1000) | 0;
    this.strideFrames = setup.sampleRateHz / ANALYSIS_RATE_HZ;
    this.kernel = setup.kernel('likeness') as LikenessKernel;
    this.lowpass = new Biquad(setup.sampleRateHz).lowpass(TILT.hz, TILT.q);
    this.highpass = new Biquad(setup.sampleRateHz).highpass(HIGHPASS_HZ);
    this.block = setup.floats(MAX_BLOCK_FRAMES);
    this.recent = setup.floats(this.windowLength + lagCount);
    this.recentAddress = this.recent.byteOffset;
    this.likeness = setup.floats(lagCount);
    this.likenessAddress = this.likeness.byteOffset;
    this.history = new DelayLine(setup, Math.ceil(this.recent.length * this.strideFrames));
  }

  take(samples: Float32Array, frames: number): void {
    copy(samples, this.block, frames);
    this.lowpass.process(this.block, frames);
    this.highpass.process(this.block, frames);
    this.history.write(this.block, frames);
  }

  advance(frames: number): void {
    this.history.advance(frames);
  }

  /** Looks back from one frame of the block. */
  measure(frame: number): void {
    const { recent, likeness, history, strideFrames } = this;
    for (let k = 0; k < recent.length; k++) {
      const sample = history.at(frame, k * strideFrames);
      recent[k] = Math.abs(sample) > INAUDIBLE ? sample : 0;
    }
    this.kernel.correlate(this.likenessAddress, this.recentAddress, this.windowLength, likeness.length);
    let count = 0;
    for (let lag = 2; lag < likeness.length - 1; lag++) {
      const before = likeness[lag - 1];
      const top = likeness[lag];
      const after = likeness[lag + 1];
      if (!(top > 0 && top > before && top >= after)) continue;
      // A cosine through the three points: unlike a parabola, it has no bias for high notes.
      const angle = Math.acos(Math.max(-MAX_BEND, (before + after) / (2 * top)));
      const slope = (after - before) / (2 * Math.sin(angle));
      this.peakLags[count] = Math.round((lag + Math.atan(slope / top) / angle) * strideFrames * SUBFRAMES);
      this.peakLikeness[count++] = FULL_LIKENESS * Math.min(1, Math.sqrt(top * top + slope * slope));
    }
    this.peakCount = count;
  }
}
