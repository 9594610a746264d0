import { windowedSinc } from '../../dsp/windowed-sinc';

/** The partials that tuning needs lie below this. */
export const TOP_HZ = 2300;
const LOWEST_RATE_HZ = 6000;
const TAPS_PER_STEP = 28;
const KAISER_BETA = 10;
/** Takes out offset and subsonic rumble; B0 loses 1 dB. */
const HIGH_PASS_HZ = 15;
const KEPT_SECONDS = 2;
const FLUSH_LEVEL = 1e-20;
/** Far above full scale: anything louder is a broken sample. */
const MAX_LEVEL = 1000;

/** A stretch of sound, oldest sample first. */
export interface Segment {
  samples: Float64Array;
  rateHz: number;
}

export const secondsOf = ({ samples, rateHz }: Segment): number => samples.length / rateHz;

export function rmsOf({ samples }: Segment): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return Math.sqrt(sum / samples.length);
}

/** The last part of a segment, or all of it if it is shorter. */
export function tailOf({ samples, rateHz }: Segment, seconds: number): Segment {
  return { samples: samples.subarray(Math.max(0, samples.length - Math.round(seconds * rateHz))), rateHz };
}

/** Keeps the last two seconds of the input, at about 6 kHz. */
export class History {
  readonly rateHz: number;
  /** Input frames to each kept sample. */
  readonly step: number;
  private readonly taps: Float64Array;
  /** Holds each input sample twice, so that the filter reads without wrapping. */
  private readonly recent: Float64Array;
  private readonly kept: Float64Array;
  private readonly pole: number;
  private recentAt = 0;
  private framesToNext: number;
  private end = 0;
  private offset = Number.NaN;

  constructor(sampleRateHz: number) {
    this.step = this.framesToNext = Math.max(1, Math.floor(sampleRateHz / LOWEST_RATE_HZ));
    this.rateHz = sampleRateHz / this.step;
    this.taps = Float64Array.from(windowedSinc(TAPS_PER_STEP * this.step, 0.5 / this.step, KAISER_BETA));
    this.recent = new Float64Array(2 * this.taps.length);
    this.kept = new Float64Array(2 * Math.ceil(KEPT_SECONDS * this.rateHz));
    this.pole = (2 * Math.PI * HIGH_PASS_HZ) / sampleRateHz;
  }

  push(input: Float32Array): void {
    const { taps, recent, kept, pole } = this;
    for (let i = 0; i < input.length; i++) {
      const sample = Math.abs(input[i]) < MAX_LEVEL ? input[i] : 0;
      if (Number.isNaN(this.offset)) this.offset = sample;
      this.offset += pole * (sample + FLUSH_LEVEL - this.offset);
      recent[this.recentAt] = recent[this.recentAt + taps.length] = sample - this.offset;
      if (++this.recentAt === taps.length) this.recentAt = 0;
      if (--this.framesToNext > 0) continue;
      this.framesToNext = this.step;
      let sum = 0;
      for (let k = 0, at = this.recentAt; k < taps.length; k++) sum += taps[k] * recent[at + k];
      if (this.end === kept.length) {
        this.end = kept.length / 2;
        kept.copyWithin(0, this.end);
      }
      kept[this.end++] = sum;
    }
  }

  /** A view that holds until the next push. */
  last(seconds: number): Segment {
    const all = { samples: this.kept.subarray(0, this.end), rateHz: this.rateHz };
    return tailOf(all, Math.min(seconds, KEPT_SECONDS));
  }
}
