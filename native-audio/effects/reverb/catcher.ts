import { dbToGain } from '../../../shared/units';
import { lowpassPole } from '../../dsp/decay';
import { flushed } from '../../dsp/delay-line';
import { MAX_BLOCK_FRAMES, type Setup } from '../define';

/** Shorter than the shortest of freeze's loops. */
const SEAM_SECONDS = 0.13;
/** The seam opens this many times faster than it closes. */
const OPENING_SPEED = 6;
/** Longer than the opening and the longest loop, so that nothing of the attack or the last chord stays. */
const RECORD_SECONDS = 0.27;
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

/** Listens for attacks, and decides for each frame what freeze's loops take in and keep, and how loud they are. */
export class Catcher {
  readonly feeds: Float32Array;
  readonly keeps: Float32Array;
  readonly levels: Float32Array;
  tailSeconds = 0;
  private readonly sampleRateHz: number;
  private readonly seamFrames: number;
  private readonly recordFrames: number;
  private readonly quickPole: number;
  private readonly slowPole: number;
  private readonly swellPole: number;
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
    this.sampleRateHz = sampleRateHz;
    this.feeds = setup.floats(MAX_BLOCK_FRAMES);
    this.keeps = setup.floats(MAX_BLOCK_FRAMES);
    this.levels = setup.floats(MAX_BLOCK_FRAMES);
    this.seamFrames = Math.round(SEAM_SECONDS * sampleRateHz) | 0;
    this.recordFrames = Math.round(RECORD_SECONDS * sampleRateHz) | 0;
    this.quickPole = lowpassPole(QUICK_HZ, sampleRateHz);
    this.slowPole = lowpassPole(SLOW_HZ, sampleRateHz);
    this.swellPole = lowpassPole(SWELL_HZ, sampleRateHz);
  }

  update(values: { mode: string; threshold: number; hold: number; release: number }): void {
    this.latching = values.mode === 'latch';
    this.thresholdPower = dbToGain(values.threshold) ** 2;
    this.releasePole = Math.exp(-RELEASE_NEPERS / (values.release * this.sampleRateHz));
    this.holdFrames = Math.round(values.hold * this.sampleRateHz) | 0;
    this.holdFramesLeft = Math.min(this.holdFramesLeft, this.holdFrames);
    const catchSeconds = 2 * RECORD_SECONDS;
    this.tailSeconds = this.latching ? Infinity : catchSeconds + values.hold + TAIL_RELEASES * values.release;
  }

  engage(on: boolean): void {
    this.on = on;
    this.recordFramesLeft = this.holdFramesLeft = 0;
    // A chord that is already ringing then counts as an attack.
    this.slowPower = 0;
  }

  listen(samples: Float32Array, frames: number): void {
    const { feeds, keeps, levels } = this;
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
      this.seamPosition = Math.max(
        0,
        Math.min(this.seamFrames, this.seamPosition + (recording ? OPENING_SPEED : -1)),
      );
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
