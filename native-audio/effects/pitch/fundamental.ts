// Isolates the lowest strong partial with no pitch detector and no delay. A steep low-pass steers its own cutoff
// until it lets through a small, fixed part of the input. That puts the fundamental on its slope, and every
// higher partial far down it. The last section's two outputs lie a quarter-turn apart, and give the phase.
import { flushed } from '../../dsp/delay-line';
import { stepOf } from '../../dsp/envelope';
import { MAX_BLOCK_FRAMES, type Setup } from '../define';

const SECTIONS = 3;
const DAMPING = Math.SQRT2;
const PASSED_PART = 0.025;
/** Where a lone sine then lies, as a multiple of the cutoff. */
const SETTLED_RATIO = 1.5;
const CUTOFF_HZ = { lowest: 14, first: 100, highest: 1000 };
/** The most that the cutoff moves in a radian of its own frequency. Faster would outrun the filter. */
const STEERING = 0.1;
const POWER_MS = 7;
/** Below this the cutoff stays where it is. */
const QUIET = 1e-5;
/** The output is as loud as the input unless the partial has fallen this many times below its usual part. */
const LEEWAY = 3;
const TINY = 1e-30;

export class Fundamental {
  /** After `process`: the phase as a unit vector, and the note's amplitude. */
  readonly cosines: Float32Array;
  readonly sines: Float32Array;
  readonly amplitudes: Float32Array;
  /** Each section's band-pass and low-pass state. */
  private readonly states = new Float64Array(2 * SECTIONS);
  private readonly lowestWarp: number;
  private readonly highestWarp: number;
  private readonly powerStep: number;
  private warp: number;
  private roughPower = 0;
  private power = 0;

  constructor(setup: Setup) {
    const warpPerHz = Math.PI / setup.sampleRateHz;
    this.cosines = setup.floats(MAX_BLOCK_FRAMES);
    this.sines = setup.floats(MAX_BLOCK_FRAMES);
    this.amplitudes = setup.floats(MAX_BLOCK_FRAMES);
    this.lowestWarp = CUTOFF_HZ.lowest * warpPerHz;
    this.highestWarp = CUTOFF_HZ.highest * warpPerHz;
    this.warp = CUTOFF_HZ.first * warpPerHz;
    this.powerStep = stepOf(POWER_MS, setup.sampleRateHz);
  }

  /** The input must have no DC. */
  process(samples: Float32Array, frames: number): void {
    const { states, powerStep, lowestWarp, highestWarp } = this;
    let { warp, roughPower, power } = this;
    for (let i = 0; i < frames; i++) {
      let low = samples[i];
      let band = 0;
      roughPower += powerStep * (low * low - roughPower);
      power += powerStep * (roughPower - power);
      const scale = 1 / (1 + warp * (warp + DAMPING));
      for (let at = 0; at < 2 * SECTIONS; at += 2) {
        band = scale * (states[at] + warp * (low - states[at + 1]));
        low = states[at + 1] + warp * band;
        states[at] = 2 * band - states[at];
        states[at + 1] = 2 * low - states[at + 1];
      }
      band /= SETTLED_RATIO;
      const passed = Math.sqrt(low * low + band * band) + TINY;
      const amplitude = Math.sqrt(2 * power);
      const wanted = PASSED_PART * amplitude;
      warp += (2 * STEERING * warp * warp * (wanted - passed)) / (wanted + passed + QUIET);
      if (warp < lowestWarp) warp = lowestWarp;
      if (warp > highestWarp) warp = highestWarp;
      this.cosines[i] = band / passed;
      this.sines[i] = low / passed;
      // Where the phase is lost the vector passes through zero, and the amplitude goes there with it.
      const trusted = LEEWAY * passed;
      this.amplitudes[i] = (amplitude * trusted) / Math.sqrt(trusted * trusted + wanted * wanted);
    }
    for (let at = 0; at < states.length; at++) states[at] = flushed(states[at]);
    this.warp = warp;
    this.roughPower = flushed(roughPower);
    this.power = flushed(power);
  }
}
