import { Fft, nextPowerOfTwo } from '../dsp/fft';
import { pitchSpacedHz } from './response';

/** A recording of any length, in as much detail as a picture shows. */
export interface Overview {
  seconds: number;
  secondsPerColumn: number;
  /** The least and the greatest sample of each column, over both sides. */
  lows: number[];
  highs: number[];
  frequenciesHz: number[];
  /** Around each frequency, in squared full scales times seconds for each hertz. */
  energies: number[];
}

const MAX_COLUMNS = 2048;
const SPECTRUM_POINTS = 500;
const WINDOW_SECONDS = 0.15;

/** Takes a stream, and keeps its outline and its mean spectrum in a fixed amount of memory. */
export class OverviewBuilder {
  private frames = 0;
  private framesPerColumn = 1;
  private readonly lows = new Float32Array(MAX_COLUMNS).fill(Infinity);
  private readonly highs = new Float32Array(MAX_COLUMNS).fill(-Infinity);
  private readonly fft: Fft;
  /** A sine window. Its squares add up to 1 at half overlap, so every moment counts alike. */
  private readonly window: Float64Array;
  private readonly sides: Float32Array[];
  private readonly scratch: Float64Array[];
  private readonly powers: Float64Array;
  private filled: number;

  constructor(private readonly sampleRateHz: number) {
    const size = nextPowerOfTwo(WINDOW_SECONDS * sampleRateHz);
    this.fft = new Fft(size);
    this.window = new Float64Array(size).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / size));
    this.sides = [new Float32Array(size), new Float32Array(size)];
    this.scratch = [new Float64Array(size), new Float64Array(size)];
    this.powers = new Float64Array(size / 2 + 1);
    this.filled = size / 2;
  }

  /** Samples that are not finite count as silence, as they do for the effects. */
  add(left: Float32Array, right: Float32Array): void {
    const { lows, highs, sides } = this;
    for (let i = 0; i < left.length; i++, this.frames++) {
      if (this.frames === MAX_COLUMNS * this.framesPerColumn) this.halveColumns();
      const column = Math.floor(this.frames / this.framesPerColumn);
      const first = (sides[0][this.filled] = Number.isFinite(left[i]) ? left[i] : 0);
      const second = (sides[1][this.filled] = Number.isFinite(right[i]) ? right[i] : 0);
      lows[column] = Math.min(lows[column], first, second);
      highs[column] = Math.max(highs[column], first, second);
      if (++this.filled === this.fft.size) this.analyse();
    }
  }

  /** Call it once, at the end. */
  finish(): Overview {
    const { sampleRateHz, powers } = this;
    const { size } = this.fft;
    for (let window = 0; window < 2; window++) {
      for (const side of this.sides) side.fill(0, this.filled);
      this.analyse();
    }
    const frequenciesHz = pitchSpacedHz(SPECTRUM_POINTS, sampleRateHz);
    const halfStep = Math.sqrt(frequenciesHz[1] / frequenciesHz[0]);
    const energies = frequenciesHz.map((hz) => {
      const [first, last] = [hz / halfStep, hz * halfStep].map((edge) =>
        Math.round((edge * size) / sampleRateHz),
      );
      const bins = powers.subarray(first, last + 1);
      return bins.reduce((sum, power) => sum + power) / bins.length / (2 * sampleRateHz ** 2);
    });
    const columns = Math.ceil(this.frames / this.framesPerColumn);
    return {
      seconds: this.frames / sampleRateHz,
      secondsPerColumn: this.framesPerColumn / sampleRateHz,
      lows: Array.from(this.lows.subarray(0, columns)),
      highs: Array.from(this.highs.subarray(0, columns)),
      frequenciesHz,
      energies,
    };
  }

  private halveColumns(): void {
    const { lows, highs } = this;
    for (let column = 0; column < MAX_COLUMNS / 2; column++) {
      lows[column] = Math.min(lows[2 * column], lows[2 * column + 1]);
      highs[column] = Math.max(highs[2 * column], highs[2 * column + 1]);
    }
    lows.fill(Infinity, MAX_COLUMNS / 2);
    highs.fill(-Infinity, MAX_COLUMNS / 2);
    this.framesPerColumn *= 2;
  }

  /** With one side real and the other imaginary, a bin and its mirror image hold twice the power of both. */
  private analyse(): void {
    const { window, sides, powers } = this;
    const { size } = this.fft;
    const [real, imaginary] = this.scratch;
    for (let i = 0; i < size; i++) {
      real[i] = window[i] * sides[0][i];
      imaginary[i] = window[i] * sides[1][i];
    }
    this.fft.forward(real, imaginary);
    for (let bin = 0; bin < powers.length; bin++) {
      const mirror = (size - bin) % size;
      powers[bin] += real[bin] ** 2 + imaginary[bin] ** 2 + real[mirror] ** 2 + imaginary[mirror] ** 2;
    }
    for (const side of sides) side.copyWithin(0, size / 2);
    this.filled = size / 2;
  }
}
