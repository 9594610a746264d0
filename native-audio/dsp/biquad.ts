// A second-order filter, as a trapezoidal state-variable filter (Zavalishin; Simper). It has the response of the
// bilinear biquad, but unlike the direct forms it stays stable and quiet however its settings move.
import type { TransferSection } from '../effects/define';
import { FLUSH_LEVEL } from './flush';
import { Smoother } from './smoother';

export const BUTTERWORTH_Q = Math.SQRT1_2;
/** Frequencies are held under this part of the sample rate, where the tangent is still finite. */
export const HIGHEST_FREQUENCY_RATIO = 0.499;

/** The first design holds at once, and later ones are glided to. Give it one before `process`. */
export class Biquad {
  /** How long the latest design rings before it has fallen by 100 dB. */
  tailSeconds = 0;
  // The tuning glides in logarithms, so that a sweep spends as long in each octave.
  private readonly logWarp: Smoother;
  private readonly logDamping: Smoother;
  private readonly low: Smoother;
  private readonly band: Smoother;
  private readonly high: Smoother;
  private isFlat = false;
  private warp = 0;
  private damping = 0;
  private bandState = 0;
  private lowState = 0;

  constructor(private readonly sampleRateHz: number) {
    this.logWarp = new Smoother(sampleRateHz);
    this.logDamping = new Smoother(sampleRateHz);
    this.low = new Smoother(sampleRateHz);
    this.band = new Smoother(sampleRateHz);
    this.high = new Smoother(sampleRateHz);
  }

  lowpass(cutoffHz: number, q: number = BUTTERWORTH_Q): this {
    return this.design(this.warpOf(cutoffHz), q, 1, 0, 0);
  }

  highpass(cutoffHz: number, q: number = BUTTERWORTH_Q): this {
    return this.design(this.warpOf(cutoffHz), q, 0, 0, 1);
  }

  /** Its peak is at 0 dB. */
  bandpass(centerHz: number, q: number): this {
    return this.design(this.warpOf(centerHz), q, 0, 1, 0);
  }

  /** `q` is measured at half the gain in dB, so that a cut undoes the same boost. */
  peak(centerHz: number, q: number, gainDb: number): this {
    const halfGain = 10 ** (gainDb / 40);
    return this.design(this.warpOf(centerHz), q * halfGain, 1, halfGain * halfGain, 1);
  }

  /** Half the gain in dB is reached at `cornerHz`. */
  lowShelf(cornerHz: number, gainDb: number, q: number = BUTTERWORTH_Q): this {
    const halfGain = 10 ** (gainDb / 40);
    return this.design(this.warpOf(cornerHz) / Math.sqrt(halfGain), q, halfGain * halfGain, halfGain, 1);
  }

  highShelf(cornerHz: number, gainDb: number, q: number = BUTTERWORTH_Q): this {
    const halfGain = 10 ** (gainDb / 40);
    return this.design(this.warpOf(cornerHz) * Math.sqrt(halfGain), q, 1, halfGain, halfGain * halfGain);
  }

  /** A plain gain. */
  flat(gainDb: number): this {
    const gain = 10 ** (gainDb / 20);
    return this.design(1, 1, gain, gain, gain);
  }

  /** (high·s² + band·s/q + low) / (s² + s/q + 1), where s = j at the frequency f for which `warp` = tan(πf/fs). */
  design(warp: number, q: number, low: number, band: number, high: number): this {
    this.logWarp.set(Math.log(warp));
    this.logDamping.set(-Math.log(q));
    this.low.set(low);
    this.band.set(band);
    this.high.set(high);
    this.retune();
    // The slower pole of an overdamped filter lies near q; one near Nyquist rings as long as its mirror image.
    const decayPerFrame = (2 * Math.min(q, 0.5 / q) * warp) / (1 + warp * warp);
    this.isFlat = low === band && band === high;
    this.tailSeconds = this.isFlat ? 0 : (2 + Math.log(1e5) / decayPerFrame) / this.sampleRateHz;
    return this;
  }

  /** The filter as it stands, in z⁻¹. It allocates, and is for `transfer`. */
  section(): TransferSection {
    if (this.isFlat) return { b: [this.high.value], a: [1] };
    const { warp, damping } = this;
    const bilinear = (high: number, band: number, low: number): number[] => [
      high + band * damping * warp + low * warp * warp,
      2 * (low * warp * warp - high),
      high - band * damping * warp + low * warp * warp,
    ];
    const a = bilinear(1, 1, 1);
    const b = bilinear(this.high.value, this.band.value, this.low.value);
    return { b: b.map((term) => term / a[0]), a: a.map((term) => term / a[0]) };
  }

  process(samples: Float32Array, frames: number): void {
    const { logWarp, logDamping, low, band, high } = this;
    let start = 0;
    while (
      start < frames &&
      (logWarp.moving || logDamping.moving || low.moving || band.moving || high.moving)
    ) {
      logWarp.advance();
      logDamping.advance();
      low.advance();
      band.advance();
      high.advance();
      this.retune();
      this.filter(samples, start, ++start);
    }
    if (this.isFlat && start < frames) {
      const gain = high.value;
      if (gain !== 1) for (let i = start; i < frames; i++) samples[i] *= gain;
      this.bandState = this.lowState = 0;
      return;
    }
    this.filter(samples, start, frames);
    if (Math.abs(this.bandState) + Math.abs(this.lowState) < FLUSH_LEVEL) this.bandState = this.lowState = 0;
  }

  private warpOf(frequencyHz: number): number {
    return Math.tan(Math.PI * Math.min(HIGHEST_FREQUENCY_RATIO, frequencyHz / this.sampleRateHz));
  }

  private retune(): void {
    this.warp = Math.exp(this.logWarp.value);
    this.damping = Math.exp(this.logDamping.value);
  }

  private filter(samples: Float32Array, start: number, end: number): void {
    const { warp, damping } = this;
    // The update is multiplied out, so that each state waits for one product and two sums a frame.
    const scale = 1 / (1 + warp * (warp + damping));
    const cross = 2 * warp * scale;
    const lowFeed = warp * cross;
    const bandKeep = 2 * scale - 1;
    const lowKeep = 1 - lowFeed;
    // A sharp filter is fed less, or its state would be q times the signal and burst out when it is widened.
    const feed = damping / (1 + damping);
    const bandInput = feed * cross;
    const lowInput = feed * lowFeed;
    const inputGain = this.high.value;
    const bandGain = (0.5 * damping * (this.band.value - inputGain)) / feed;
    const lowGain = (0.5 * (this.low.value - inputGain)) / feed;
    let band = this.bandState;
    let low = this.lowState;
    for (let i = start; i < end; i++) {
      const input = samples[i];
      const nextBand = bandInput * input + bandKeep * band - cross * low;
      const nextLow = lowInput * input + lowKeep * low + cross * band;
      samples[i] = inputGain * input + bandGain * (band + nextBand) + lowGain * (low + nextLow);
      band = nextBand;
      low = nextLow;
    }
    this.bandState = band;
    this.lowState = low;
  }
}
