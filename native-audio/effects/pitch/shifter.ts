// A pitch shifter in the time domain. A tap plays the recent past faster or slower, and when it runs out of room
// it crossfades to the place that the splicer finds. At a pick attack it jumps to the present, so that the
// player feels the shortest delay and not the average one.
import { Biquad } from '../../dsp/biquad';
import { copy } from '../../dsp/blocks';
import { DelayLine } from '../../dsp/delay-line';
import { stepOf } from '../../dsp/envelope';
import type { Setup } from '../define';
import { AttackDetector } from './attack-detector';
import { FirstPartial } from './first-partial';
import { FULL_FLATNESS, SUBFRAMES } from './periodicity';
import { JUMP_MS, Splicer } from './splicer';

/** The tap comes no nearer than this, except while it fades out. */
const NEAREST_MS = 4;
const FADE_MS = { attack: 3, longest: 20 };
/** After an attack, a fast tap gets room to play this much of it before it has to repeat any. */
const ATTACK_ROOM_MS = 12;
const GLIDE_MS = 2.5;
/** Interpolation reads a frame ahead. */
const LEAST_DELAY_FRAMES = 1;
const LONGEST_DELAY_MS = JUMP_MS.longest + 3 * NEAREST_MS;
/** What lies above this part of the rate after shifting is filtered off before it can fold back. */
const ALIAS_GUARD_RATIO = 0.4;
const FOURTH_ORDER_QS = [0.5412, 1.3066];
const NO_ATTACK = -1;
export const SHIFTER_TAIL_SECONDS = (2 * LONGEST_DELAY_MS) / 1000;

export class Shifter {
  /** The delay at rest, and about that of an attack. */
  readonly latencyFrames: number;
  private readonly framesPerMs: number;
  private readonly glideStep: number;
  private readonly line: DelayLine;
  private readonly splicer: Splicer;
  private readonly attacks: AttackDetector;
  private readonly firstPartial: FirstPartial;
  private readonly guards: Biquad[];
  private wantedSpeed = Number.NaN;
  private halfwaySpeed = Number.NaN;
  private speed = Number.NaN;
  private delayFrames: number;
  private oldDelayFrames = 0;
  /** From 0 to 1 as the old tap fades out, and 1 between splices. */
  private faded = 1;
  private hurried = false;
  /** Frames since an attack that the tap has yet to jump to. */
  private attackAge = NO_ATTACK;

  constructor(setup: Setup) {
    this.framesPerMs = setup.sampleRateHz / 1000;
    this.glideStep = stepOf(GLIDE_MS, setup.sampleRateHz);
    this.delayFrames = this.latencyFrames = Math.round(NEAREST_MS * this.framesPerMs) | 0;
    this.line = new DelayLine(setup, Math.ceil(LONGEST_DELAY_MS * this.framesPerMs));
    this.splicer = new Splicer(setup);
    this.attacks = new AttackDetector(setup);
    this.firstPartial = new FirstPartial(setup);
    this.guards = FOURTH_ORDER_QS.map(() => new Biquad(setup.sampleRateHz));
  }

  /** The largest shift that will be asked for, until this is called again. */
  limit(semitones: number): void {
    const cutoffHz = (ALIAS_GUARD_RATIO * 1000 * this.framesPerMs) / Math.max(1, 2 ** (semitones / 12));
    for (let index = 0; index < this.guards.length; index++)
      this.guards[index].lowpass(cutoffHz, FOURTH_ORDER_QS[index]);
  }

  /** The first shift holds at once, and later ones are glided to. */
  shift(semitones: number): void {
    this.wantedSpeed = 2 ** (semitones / 12);
    if (Number.isNaN(this.speed)) this.speed = this.halfwaySpeed = this.wantedSpeed;
  }

  /** `wet` is another array than `samples`. */
  process(samples: Float32Array, wet: Float32Array, frames: number): void {
    this.splicer.periodicity.take(samples, frames);
    this.attacks.process(samples, frames);
    copy(samples, wet, frames);
    for (let index = 0; index < this.guards.length; index++) this.guards[index].process(wet, frames);
    this.line.write(wet, frames);
    this.play(wet, frames);
    this.firstPartial.process(wet, frames);
    this.line.advance(frames);
    this.splicer.periodicity.advance(frames);
  }

  private play(wet: Float32Array, frames: number): void {
    const { line, splicer, latencyFrames, glideStep, wantedSpeed } = this;
    const { marks } = this.attacks;
    const { frequencies, corrections } = this.firstPartial;
    const attackFadeFrames = FADE_MS.attack * this.framesPerMs;
    const attackRoomFrames = ATTACK_ROOM_MS * this.framesPerMs;
    const longestFadeFrames = FADE_MS.longest * this.framesPerMs;
    let { speed, halfwaySpeed, delayFrames, oldDelayFrames, faded, hurried, attackAge } = this;
    for (let i = 0; i < frames; i++) {
      // A slow tap that has just jumped near the present may not speed up until it is free to jump back.
      const isHeld = faded < 1 && delayFrames < oldDelayFrames && halfwaySpeed <= 1 && wantedSpeed > 1;
      halfwaySpeed += glideStep * ((isHeld ? 1 : wantedSpeed) - halfwaySpeed);
      speed += glideStep * (halfwaySpeed - speed);

      if (attackAge !== NO_ATTACK || marks[i] > 0) attackAge++;
      if (faded === 1) {
        const roomFrames = (delayFrames - latencyFrames) | 0;
        oldDelayFrames = delayFrames;
        hurried = attackAge !== NO_ATTACK;
        if (hurried) {
          // The tap should reach the attack as it finishes fading in.
          const leadFrames = (speed - 1) * (speed < 1 ? attackFadeFrames : attackRoomFrames);
          const nearFrames = latencyFrames + attackAge + Math.min(attackRoomFrames, leadFrames);
          if (delayFrames > nearFrames + attackFadeFrames) delayFrames = nearFrames;
          attackAge = NO_ATTACK;
          splicer.forget();
        } else if (speed > 1 && delayFrames < latencyFrames) {
          delayFrames += splicer.jumpBack(i) / SUBFRAMES;
        } else if (speed < 1 && wantedSpeed < 1 && roomFrames >= splicer.dueRoomFrames) {
          delayFrames -= splicer.jumpOn(i, roomFrames) / SUBFRAMES;
        }
        if (delayFrames !== oldDelayFrames) faded = 0;
      }

      const drift = 1 - speed;
      const noteFrequency = (Math.sign(splicer.period) * SUBFRAMES) / Math.max(1, splicer.period);
      frequencies[i] = speed * noteFrequency;
      corrections[i] = (drift * noteFrequency * splicer.flatness) / FULL_FLATNESS;
      delayFrames = Math.max(LEAST_DELAY_FRAMES, delayFrames + drift);
      wet[i] = line.at(i, delayFrames);
      if (faded === 1) continue;
      oldDelayFrames = Math.max(LEAST_DELAY_FRAMES, oldDelayFrames + drift);
      const fadeFrames = hurried || attackAge !== NO_ATTACK ? attackFadeFrames : longestFadeFrames;
      faded = Math.min(1, faded + Math.max(1 / fadeFrames, Math.abs(drift) / latencyFrames));
      const weight = faded * faded * faded * (10 + faded * (6 * faded - 15));
      wet[i] = weight * wet[i] + (1 - weight) * line.at(i, oldDelayFrames);
    }
    this.speed = speed;
    this.halfwaySpeed = halfwaySpeed;
    this.delayFrames = delayFrames;
    this.oldDelayFrames = oldDelayFrames;
    this.faded = faded;
    this.hurried = hurried;
    this.attackAge = attackAge;
  }
}
