import { Biquad } from '../../dsp/biquad';
import { copy } from '../../dsp/blocks';
import { flushed } from '../../dsp/delay-line';
import { stepOf } from '../../dsp/envelope';
import { MAX_BLOCK_FRAMES, type Setup } from '../define';

/** A pick stands out from a ringing note best in the treble. */
const HIGHPASS_HZ = 700;
const LEVEL_MS = 0.6;
/** Long enough to bridge the pulses of the lowest bass note. */
const HOLD_MS = 90;
const REFERENCE_MS = 5;
const JUMP_RATIO = 2.2;
const QUIETEST_ATTACK = 3e-4;
/** The strings of one strum count once. */
const REST_MS = 50;

/** Marks the frames at which a note is picked: where the treble's level leaps over its recent peaks. */
export class AttackDetector {
  /** After `process`: 1 at an attack, otherwise 0. */
  readonly marks: Float32Array;
  private readonly highpass: Biquad;
  private readonly levelStep: number;
  private readonly holdStep: number;
  private readonly referenceStep: number;
  private readonly restFrames: number;
  private level = 0;
  private held = 0;
  private reference = 0;
  private resting = 0;

  constructor(setup: Setup) {
    const { sampleRateHz } = setup;
    this.marks = setup.floats(MAX_BLOCK_FRAMES);
    this.highpass = new Biquad(sampleRateHz).highpass(HIGHPASS_HZ);
    this.levelStep = stepOf(LEVEL_MS, sampleRateHz);
    this.holdStep = stepOf(HOLD_MS, sampleRateHz);
    this.referenceStep = stepOf(REFERENCE_MS, sampleRateHz);
    this.restFrames = Math.round((REST_MS * sampleRateHz) / 1000) | 0;
  }

  process(samples: Float32Array, frames: number): void {
    const { marks, levelStep, holdStep, referenceStep } = this;
    copy(samples, marks, frames);
    this.highpass.process(marks, frames);
    let { level, held, reference, resting } = this;
    for (let i = 0; i < frames; i++) {
      level += levelStep * (Math.abs(marks[i]) - level);
      held -= holdStep * held;
      if (level > held) held = level;
      reference += referenceStep * (held - reference);
      const isAttack = resting === 0 && level > JUMP_RATIO * reference + QUIETEST_ATTACK;
      resting = isAttack ? this.restFrames : Math.max(0, resting - 1);
      marks[i] = isAttack ? 1 : 0;
    }
    this.level = flushed(level);
    this.held = flushed(held);
    this.reference = flushed(reference);
    this.resting = resting;
  }
}
