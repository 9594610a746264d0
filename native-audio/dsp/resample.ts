// Offline sample-rate conversion with a Kaiser-windowed sinc. Against the lower of the two rates, it is flat
// to 0.45 (20 kHz at 44.1 kHz) and rejects everything from 0.5 up by 100 dB.
import { besselI0 } from './windowed-sinc';

/** How far the filter reaches to each side, in samples of the lower rate. */
export const RESAMPLE_REACH_FRAMES = 72;
const CUTOFF = 0.476;
const KAISER_BETA = 10.6;
const TABLE_STEPS_PER_FRAME = 1024;
/** Rates in a ratio with more phases than this get each output's taps worked out afresh. */
const MAX_CACHED_PHASES = 2048;

let table: Float64Array | undefined;

function tabulateKernel(): Float64Array {
  const steps = RESAMPLE_REACH_FRAMES * TABLE_STEPS_PER_FRAME;
  const kernel = new Float64Array(steps + 1);
  const windowPeak = besselI0(KAISER_BETA);
  kernel[0] = 2 * CUTOFF;
  for (let step = 1; step < steps; step++) {
    const angle = (Math.PI * step) / TABLE_STEPS_PER_FRAME;
    const window = besselI0(KAISER_BETA * Math.sqrt(1 - (step / steps) ** 2)) / windowPeak;
    kernel[step] = (window * Math.sin(2 * CUTOFF * angle)) / angle;
  }
  return kernel;
}

/** The taps for an output that lies `centre` input frames after the first tap. */
function fillTaps(taps: Float64Array, centre: number, scale: number): Float64Array {
  const kernel = (table ??= tabulateKernel());
  for (let k = 0; k < taps.length; k++) {
    const position = Math.abs(k - centre) * scale * TABLE_STEPS_PER_FRAME;
    const step = Math.floor(position);
    const inReach = step < kernel.length - 1;
    taps[k] = inReach ? scale * (kernel[step] + (position - step) * (kernel[step + 1] - kernel[step])) : 0;
  }
  return taps;
}

/** The same sound at another rate, with the same start, level and duration. Equal rates give a copy. */
export function resample(samples: Float32Array, fromHz: number, toHz: number): Float32Array {
  if (!(fromHz > 0 && toHz > 0)) throw new RangeError(`Cannot resample from ${fromHz} Hz to ${toHz} Hz`);
  if (fromHz === toHz) return samples.slice();
  const scale = Math.min(1, toHz / fromHz);
  const reach = Math.ceil(RESAMPLE_REACH_FRAMES / scale);
  const output = new Float32Array(Math.ceil((samples.length * toHz) / fromHz));
  const tapsByPhase = new Map<number, Float64Array>();
  const scratch = new Float64Array(2 * reach + 1);
  for (let i = 0; i < output.length; i++) {
    const frame = Math.floor((i * fromHz) / toHz);
    const phase = i * fromHz - frame * toHz;
    let taps = tapsByPhase.get(phase);
    if (!taps) {
      taps = fillTaps(scratch, reach + phase / toHz, scale);
      if (tapsByPhase.size < MAX_CACHED_PHASES) tapsByPhase.set(phase, taps.slice());
    }
    const first = frame - reach;
    const end = Math.min(taps.length, samples.length - first);
    let sum = 0;
    for (let k = Math.max(0, -first); k < end; k++) sum += taps[k] * samples[first + k];
    output[i] = sum;
  }
  return output;
}
