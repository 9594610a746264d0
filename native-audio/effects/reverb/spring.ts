// The tank of a guitar amplifier. Treble travels along a spring more slowly than bass, so each echo is a rising
// chirp, longer at every bounce. Each spring is a feedback loop through a long chain of all-passes (after
// Välimäki, Parker and Abel). A tank passes little above 4 kHz, so it runs at 8 kHz whatever the sample rate.
import { Biquad } from '../../dsp/biquad';
import { add, clear, copy } from '../../dsp/blocks';
import { DelayLine, flushed } from '../../dsp/delay-line';
import { Lfo } from '../../dsp/lfo';
import { Smoother } from '../../dsp/smoother';
import {
  defineControls,
  defineEffect,
  MAX_BLOCK_FRAMES,
  type MonoProcessor,
  type Setup,
  type ValuesOf,
} from '../define';
import { decayControl, tailMixControl } from './controls';

const params = defineControls({
  decay: decayControl(0.5, 8, 2.2),
  mix: tailMixControl(0.35),
  drip: { label: 'Drip', help: 'How far each echo is drawn out into a chirp.', min: 0, max: 1, default: 0.6 },
  tone: {
    label: 'Tone',
    help: 'From a dull tank to a splashy one.',
    unit: 'Hz',
    min: 1000,
    max: 3600,
    default: 3200,
    taper: 'log',
  },
});
type Values = ValuesOf<typeof params>;

const TANK_RATE_HZ = 8000;
const SPRINGS = [
  { roundTripMs: 41.3, swayHz: 0.71 },
  { roundTripMs: 53.9, swayHz: 1.13 },
  { roundTripMs: 66.7, swayHz: 0.43 },
];
const STAGES = 48;
const DISPERSION = { min: 0.3, max: 0.75 };
/** A slight wander in each spring's length keeps the tail from ringing like a pipe. */
const SWAY_FRAMES = 1.2;
const BAND_HZ = 3600;
const LOW_CUT_HZ = 140;
/** The chirp's top comes round up to this much more slowly than the bass, and so rings longer. */
const TAIL_DECAYS = 2.5;
const GLIDE_MS = 20;

const [band, tankInput, tankOutput, returning] = Array.from(
  { length: 4 },
  () => new Float32Array(MAX_BLOCK_FRAMES),
);
const delays = new Float64Array(MAX_BLOCK_FRAMES);

class Coil {
  private readonly line: DelayLine;
  private readonly sway = new Lfo(TANK_RATE_HZ);
  private readonly feedback = new Smoother(TANK_RATE_HZ, GLIDE_MS);
  private readonly dispersion = new Smoother(TANK_RATE_HZ, GLIDE_MS);
  private readonly states: Float32Array;
  private readonly lengthFrames: number;

  constructor(setup: Setup, { roundTripMs, swayHz }: (typeof SPRINGS)[number]) {
    this.lengthFrames = Math.round((roundTripMs * TANK_RATE_HZ) / 1000);
    this.line = new DelayLine(setup, this.lengthFrames + SWAY_FRAMES);
    this.states = setup.floats(STAGES);
    this.sway.setRate(swayHz);
  }

  update({ decay, drip }: Values): void {
    const dispersion = DISPERSION.min + drip * (DISPERSION.max - DISPERSION.min);
    const loopFrames = this.lengthFrames + (STAGES * (1 - dispersion)) / (1 + dispersion);
    this.feedback.set(10 ** ((-3 * loopFrames) / (decay * TANK_RATE_HZ)));
    this.dispersion.set(dispersion);
  }

  /** Adds its sound to `tankOutput`. The pickup is at the far end, half a round trip from the driver. */
  process(frames: number): void {
    const { line, states } = this;
    this.sway.fill(delays, frames);
    for (let i = 0; i < frames; i++) delays[i] = this.lengthFrames + SWAY_FRAMES * delays[i];
    line.sweep(returning, frames, delays);
    for (let i = 0; i < frames; i++) {
      const feedback = this.feedback.next();
      const dispersion = this.dispersion.next();
      let wave =
        Math.sqrt((1 - feedback * feedback) / SPRINGS.length) * tankInput[i] - feedback * returning[i];
      for (let stage = 0; stage < STAGES; stage++) {
        const output = dispersion * wave + states[stage];
        states[stage] = flushed(wave - dispersion * output);
        wave = output;
      }
      line.put(i, wave);
    }
    line.read(returning, frames, this.lengthFrames >> 1);
    add(returning, tankOutput, frames);
    line.advance(frames);
  }
}

class Spring implements MonoProcessor<Values> {
  readonly latencyFrames = 0;
  tailSeconds = 0;
  private readonly sampleRateHz: number;
  private readonly coils: Coil[];
  private readonly driver: Biquad[];
  private readonly pickup: Biquad[];
  private readonly mix: Smoother;
  /** Gains TANK_RATE_HZ a frame; the tank takes a step each time that it passes the sample rate. */
  private clock = 0;
  private lastInput = 0;
  private older = 0;
  private newer = 0;

  constructor(setup: Setup) {
    const { sampleRateHz } = setup;
    const bandFilter = (): Biquad => new Biquad(sampleRateHz).lowpass(BAND_HZ);
    this.sampleRateHz = sampleRateHz;
    this.coils = SPRINGS.map((spring) => new Coil(setup, spring));
    this.driver = [new Biquad(sampleRateHz).highpass(LOW_CUT_HZ), bandFilter(), bandFilter()];
    this.pickup = [new Biquad(sampleRateHz), bandFilter()];
    this.mix = new Smoother(sampleRateHz);
  }

  update(values: Values): void {
    for (let coil = 0; coil < this.coils.length; coil++) this.coils[coil].update(values);
    this.pickup[0].lowpass(values.tone);
    this.mix.set(values.mix);
    this.tailSeconds = TAIL_DECAYS * values.decay;
  }

  process(samples: Float32Array, frames: number): void {
    const { driver, coils, pickup } = this;
    copy(samples, band, frames);
    for (let filter = 0; filter < driver.length; filter++) driver[filter].process(band, frames);
    const tankFrames = this.toTankRate(frames);
    clear(tankOutput, tankFrames);
    for (let coil = 0; coil < coils.length; coil++) coils[coil].process(tankFrames);
    this.fromTankRate(frames);
    for (let filter = 0; filter < pickup.length; filter++) pickup[filter].process(band, frames);
    this.mix.multiply(band, frames);
    add(band, samples, frames);
  }

  private toTankRate(frames: number): number {
    let { clock } = this;
    let count = 0;
    for (let i = 0; i < frames; i++) {
      clock += TANK_RATE_HZ;
      if (clock >= this.sampleRateHz) {
        clock -= this.sampleRateHz;
        tankInput[count++] = band[i] + (clock / TANK_RATE_HZ) * (this.lastInput - band[i]);
      }
      this.lastInput = band[i];
    }
    return count;
  }

  private fromTankRate(frames: number): void {
    for (let i = 0, count = 0; i < frames; i++) {
      this.clock += TANK_RATE_HZ;
      if (this.clock >= this.sampleRateHz) {
        this.clock -= this.sampleRateHz;
        this.older = this.newer;
        this.newer = tankOutput[count++];
      }
      band[i] = this.older + (this.clock / this.sampleRateHz) * (this.newer - this.older);
    }
  }
}

export const spring = defineEffect({
  id: 'spring',
  name: 'Spring',
  category: 'reverb',
  summary: "The drip and splash of an amplifier's spring tank.",
  params,
  channels: 'each',
  trails: true,
  create: (setup) => new Spring(setup),
});
