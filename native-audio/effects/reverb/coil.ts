// One spring. Treble travels along it more slowly than bass, so each echo is a rising chirp, longer at every
// bounce: a feedback loop through a long chain of first-order all-passes. One longer all-pass stands for the
// joint in the middle, whose small reflections thicken the echoes into a wash.
import { add } from '../../dsp/blocks';
import { DelayLine, flushed } from '../../dsp/delay-line';
import { Lfo } from '../../dsp/lfo';
import { Smoother } from '../../dsp/smoother';
import { MAX_BLOCK_FRAMES, type Workspace } from '../define';

export const TANK_RATE_HZ = 8000;
/** Shorter than the joint of any spring. */
export const COIL_BLOCK_FRAMES = 64;

const STAGES = 80;
const DISPERSION = { min: 0.2, max: 0.7 };
/** A slight wander in length keeps the tail from ringing like a pipe. */
const SWAY_FRAMES = 1.2;
/** The joint's part of the round trip, and how much it reflects. */
const JOINT_PART = 0.27;
const JOINT_REFLECTION = 0.25;
const GLIDE_MS = 20;

const delays = new Float64Array(MAX_BLOCK_FRAMES);
const returning = new Float32Array(MAX_BLOCK_FRAMES);
const joining = new Float32Array(MAX_BLOCK_FRAMES);

export class Coil {
  private readonly line: DelayLine;
  private readonly joint: DelayLine;
  private readonly sway = new Lfo(TANK_RATE_HZ);
  private readonly feedback = new Smoother(TANK_RATE_HZ, GLIDE_MS);
  private readonly dispersion = new Smoother(TANK_RATE_HZ, GLIDE_MS);
  private readonly states = new Float64Array(STAGES);
  private readonly lineFrames: number;
  private readonly jointFrames: number;

  constructor(workspace: Workspace, roundTripMs: number, swayHz: number) {
    const roundTripFrames = (roundTripMs * TANK_RATE_HZ) / 1000;
    this.jointFrames = Math.round(JOINT_PART * roundTripFrames) | 0;
    this.lineFrames = Math.round(roundTripFrames - this.jointFrames) | 0;
    this.line = new DelayLine(workspace, this.lineFrames + SWAY_FRAMES);
    this.joint = new DelayLine(workspace, this.jointFrames);
    this.sway.setRate(swayHz);
  }

  update({ decay, drip }: { decay: number; drip: number }): void {
    const dispersion = DISPERSION.min + drip * (DISPERSION.max - DISPERSION.min);
    const bassFrames = this.lineFrames + this.jointFrames + (STAGES * (1 - dispersion)) / (1 + dispersion);
    this.feedback.set(10 ** ((-3 * bassFrames) / (decay * TANK_RATE_HZ)));
    this.dispersion.set(dispersion);
  }

  /** Adds what reaches the far end, about as loud as the input at any decay, for up to COIL_BLOCK_FRAMES. */
  addTo(output: Float32Array, input: Float32Array, frames: number): void {
    const { line, joint, states } = this;
    this.sway.fill(delays, frames);
    for (let i = 0; i < frames; i++) delays[i] = this.lineFrames + SWAY_FRAMES * delays[i];
    line.sweep(returning, frames, delays);
    joint.read(joining, frames, this.jointFrames);
    for (let i = 0; i < frames; i++) {
      const feedback = this.feedback.next();
      const dispersion = this.dispersion.next();
      const fromJoint = joining[i];
      const toJoint = returning[i] + JOINT_REFLECTION * fromJoint;
      joining[i] = toJoint;
      let wave =
        Math.sqrt(1 - feedback * feedback) * input[i] - feedback * (fromJoint - JOINT_REFLECTION * toJoint);
      for (let stage = 0; stage < STAGES; stage++) {
        const delayed = dispersion * wave + states[stage];
        states[stage] = wave - dispersion * delayed;
        wave = delayed;
      }
      returning[i] = wave;
    }
    joint.write(joining, frames);
    line.write(returning, frames);
    for (let stage = 0; stage < STAGES; stage++) states[stage] = flushed(states[stage]);
    line.read(returning, frames, this.lineFrames >> 1);
    add(returning, output, frames);
    line.advance(frames);
    joint.advance(frames);
  }
}
