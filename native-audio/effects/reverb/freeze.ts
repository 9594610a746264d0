// Holds a chord as a steady pad to play over. Just after the attack, the sound is recorded into four loops of
// unrelated lengths, each closed with a crossfade; together they hide one another's period.
import { dbToGain } from '../../../shared/units';
import { clear } from '../../dsp/blocks';
import { lowpassPole } from '../../dsp/decay';
import { DelayLine, flushed } from '../../dsp/delay-line';
import { Smoother } from '../../dsp/smoother';
import {
  defineControls,
  defineEffect,
  MAX_BLOCK_FRAMES,
  type MonoProcessor,
  type Setup,
  type ValuesOf,
} from '../define';

const params = defineControls({
  mode: {
    label: 'Mode',
    help: 'Auto catches each new chord. Latch catches one when the pedal is switched on, and holds it until it is off.',
    choices: ['auto', 'latch'],
    default: 'auto',
    change: 'smooth',
  },
  mix: { label: 'Mix', help: 'The level of the pad.', min: 0, max: 1, default: 0.6 },
  hold: {
    label: 'Hold',
    help: 'How long auto holds a chord.',
    unit: 's',
    min: 0.5,
    max: 20,
    default: 6,
    taper: 'log',
  },
  release: {
    label: 'Release',
    help: 'How long the pad then takes to fall by 60 dB.',
    unit: 's',
    min: 0.2,
    max: 6,
    default: 1.5,
    taper: 'log',
  },
  threshold: {
    label: 'Threshold',
    help: 'Quieter notes are not caught.',
    unit: 'dB',
    min: -70,
    max: -10,
    default: -45,
  },
});
type Values = ValuesOf<typeof params>;

const LOOP_SECONDS = [0.1373, 0.1699, 0.2029, 0.2411];
/** The loops add up out of phase. */
const LOOP_GAIN = 1 / Math.sqrt(LOOP_SECONDS.length);
/** Shorter than the shortest loop. */
const SEAM_SECONDS = 0.13;
/** Longer than the longest loop, so that nothing of the attack or the last chord stays. */
const RECORD_SECONDS = 0.25;
const SWELL_HZ = 4;
/** An attack is power over a few milliseconds that is this many times the power over a few tenths of a second. */
const ATTACK_RATIO = 2;
/** A short note is caught as it falls to this, before silence can be recorded over it. */
const MUTED_RATIO = 0.3;
const QUICK_HZ = 12;
const SLOW_HZ = 1.5;
/** The pad's level is the square of an envelope, which therefore has to fall by only 30 dB. */
const RELEASE_NEPERS = Math.log(1000) / 2;
/** From 6 dB over full scale down to -90 dBFS. */
const TAIL_RELEASES = 96 / 60;

const [feeds, keeps, levels, loop, pad] = Array.from({ length: 5 }, () => new Float32Array(MAX_BLOCK_FRAMES));

class Freeze implements MonoProcessor<Values> {
  readonly latencyFrames = 0;
  tailSeconds = 0;
  private readonly sampleRateHz: number;
  private readonly lines: DelayLine[];
  private readonly loopFrames: number[];
  private readonly seamFrames: number;
  private readonly recordFrames: number;
  private readonly quickPole: number;
  private readonly slowPole: number;
  private readonly swellPole: number;
  private readonly mix: Smoother;
  private latching = false;
  private on = true;
  private thresholdPower = 0;
  private releasePole = 0;
  private holdFrames = 0;
  private quickPower = 0;
  private slowPower = 0;
  private envelope = 0;
  private seamPosition = 0;
  private recordFramesLeft = 0;
  private holdFramesLeft = 0;

  constructor(setup: Setup) {
    const { sampleRateHz } = setup;
    const framesOf = (seconds: number): number => Math.round(seconds * sampleRateHz) | 0;
    this.sampleRateHz = sampleRateHz;
    this.loopFrames = LOOP_SECONDS.map(framesOf);
    this.lines = this.loopFrames.map((frames) => new DelayLine(setup, frames));
    this.seamFrames = framesOf(SEAM_SECONDS);
    this.recordFrames = framesOf(RECORD_SECONDS);
    this.quickPole = lowpassPole(QUICK_HZ, sampleRateHz);
    this.slowPole = lowpassPole(SLOW_HZ, sampleRateHz);
    this.swellPole = lowpassPole(SWELL_HZ, sampleRateHz);
    this.mix = new Smoother(sampleRateHz);
  }

  update(values: Values): void {
    this.latching = values.mode === 'latch';
    this.thresholdPower = dbToGain(values.threshold) ** 2;
    this.releasePole = Math.exp(-RELEASE_NEPERS / (values.release * this.sampleRateHz));
    this.holdFrames = Math.round(values.hold * this.sampleRateHz) | 0;
    this.holdFramesLeft = Math.min(this.holdFramesLeft, this.holdFrames);
    this.mix.set(LOOP_GAIN * values.mix);
    const catchSeconds = 2 * RECORD_SECONDS;
    this.tailSeconds = this.latching ? Infinity : catchSeconds + values.hold + TAIL_RELEASES * values.release;
  }

  engage(on: boolean): void {
    this.on = on;
    this.recordFramesLeft = this.holdFramesLeft = 0;
    // A chord that is already ringing then counts as an attack.
    this.slowPower = 0;
  }

  process(samples: Float32Array, frames: number): void {
    this.listen(samples, frames);
    clear(pad, frames);
    for (let index = 0; index < this.lines.length; index++) {
      const line = this.lines[index];
      line.read(loop, frames, this.loopFrames[index]);
      for (let i = 0; i < frames; i++) {
        pad[i] += loop[i];
        loop[i] = feeds[i] * samples[i] + keeps[i] * loop[i];
      }
      line.write(loop, frames);
      line.advance(frames);
    }
    for (let i = 0; i < frames; i++) samples[i] += this.mix.next() * levels[i] * pad[i];
  }

  /** Decides for each frame how much the loops take in and keep, and how loud the pad is. */
  private listen(samples: Float32Array, frames: number): void {
    let { quickPower, slowPower, envelope } = this;
    for (let i = 0; i < frames; i++) {
      const power = samples[i] * samples[i];
      quickPower = power + this.quickPole * (quickPower - power);
      slowPower = power + this.slowPole * (slowPower - power);
      const latched = this.latching && this.holdFramesLeft > 0;
      if (this.on && !latched && quickPower > this.thresholdPower && quickPower > ATTACK_RATIO * slowPower) {
        this.recordFramesLeft = this.recordFrames;
        this.holdFramesLeft = 0;
      }
      const recording = this.recordFramesLeft > 0;
      if (recording && (--this.recordFramesLeft === 0 || quickPower < MUTED_RATIO * slowPower)) {
        this.recordFramesLeft = 0;
        this.holdFramesLeft = this.holdFrames;
      }
      const holding = this.holdFramesLeft > 0;
      if (holding && !this.latching) this.holdFramesLeft--;
      const target = holding ? 1 : 0;
      envelope = target + (holding || recording ? this.swellPole : this.releasePole) * (envelope - target);
      levels[i] = envelope * envelope;
      this.seamPosition = Math.max(0, Math.min(this.seamFrames, this.seamPosition + (recording ? 1 : -1)));
      const open = this.seamPosition / this.seamFrames;
      // Two parabolas whose squares sum to nearly 1.
      feeds[i] = open * (2 - open);
      keeps[i] = 1 - open * open;
    }
    this.quickPower = flushed(quickPower);
    this.slowPower = flushed(slowPower);
    this.envelope = flushed(envelope * envelope) === 0 ? 0 : envelope;
  }
}

export const freeze = defineEffect({
  id: 'freeze',
  name: 'Freeze',
  category: 'reverb',
  summary: 'Holds a chord as a steady pad to play over.',
  params,
  channels: 'each',
  create: (setup) => new Freeze(setup),
});
