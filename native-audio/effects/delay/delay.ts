// Clean digital repeats: d[n] = x[n-L] + feedback·d[n-L], y = x + mix·d.
// Ping-pong feeds the left line alone and crosses the feedback, so the same repeats alternate between the sides.
import { NOTE_CONTROL } from '../../../shared/tempo';
import { lowpassPole, ringSeconds } from '../../dsp/decay';
import { DelayLine, flushed } from '../../dsp/delay-line';
import { DelayTap } from '../../dsp/delay-tap';
import { Smoother } from '../../dsp/smoother';
import {
  defineControls,
  defineEffect,
  MAX_BLOCK_FRAMES,
  type Setup,
  type StereoProcessor,
  type ValuesOf,
} from '../define';
import { repeatsMixControl, timeControl } from './controls';

const params = defineControls({
  time: timeControl('The time between repeats.', 1, 10_000, 300),
  feedback: {
    label: 'Feedback',
    help: 'How much of each repeat comes round again.',
    min: 0,
    max: 1,
    default: 0.5,
  },
  mix: repeatsMixControl(0.25),
  tone: { label: 'Tone', help: 'Below 1, each repeat is darker than the last.', min: 0, max: 1, default: 1 },
  mode: {
    label: 'Mode',
    help: 'Ping-pong bounces the repeats from left to right.',
    choices: ['mono', 'ping-pong'],
    default: 'mono',
    change: 'smooth',
  },
  note: NOTE_CONTROL,
});
type Values = ValuesOf<typeof params>;

const DARKEST_HZ = 600;
/** The tone filter rings for less than this. */
const TONE_SECONDS = 0.003;
const echoesLeft = new Float32Array(MAX_BLOCK_FRAMES);
const echoesRight = new Float32Array(MAX_BLOCK_FRAMES);

class Delay implements StereoProcessor<Values> {
  readonly latencyFrames = 0;
  tailSeconds = 0;
  private readonly sampleRateHz: number;
  private readonly lineLeft: DelayLine;
  private readonly lineRight: DelayLine;
  private readonly tapLeft: DelayTap;
  private readonly tapRight: DelayTap;
  private readonly feedback: Smoother;
  private readonly mix: Smoother;
  private readonly tonePole: Smoother;
  private readonly crossing: Smoother;
  private echoLeft = 0;
  private echoRight = 0;

  constructor(setup: Setup) {
    const { sampleRateHz } = setup;
    const maxFrames = (params.time.max * sampleRateHz) / 1000;
    this.sampleRateHz = sampleRateHz;
    this.lineLeft = new DelayLine(setup, maxFrames);
    this.lineRight = new DelayLine(setup, maxFrames);
    this.tapLeft = new DelayTap(this.lineLeft, sampleRateHz);
    this.tapRight = new DelayTap(this.lineRight, sampleRateHz);
    this.feedback = new Smoother(sampleRateHz);
    this.mix = new Smoother(sampleRateHz);
    this.tonePole = new Smoother(sampleRateHz);
    this.crossing = new Smoother(sampleRateHz);
  }

  update(values: Values): void {
    const delayFrames = (values.time * this.sampleRateHz) / 1000;
    this.tapLeft.set(delayFrames);
    this.tapRight.set(delayFrames);
    this.feedback.set(values.feedback);
    this.mix.set(values.mix);
    this.tonePole.set(lowpassPole(DARKEST_HZ / (1 - values.tone) ** 2, this.sampleRateHz));
    this.crossing.set(values.mode === 'ping-pong' ? 1 : 0);
    this.tailSeconds = ringSeconds(
      values.time / 1000 + (values.tone < 1 ? TONE_SECONDS : 0),
      values.feedback,
    );
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    for (let start = 0; start < frames;) {
      const count = Math.min(frames - start, this.tapLeft.shortestFrames);
      this.tapLeft.read(echoesLeft, count);
      this.tapRight.read(echoesRight, count);
      this.circulate(left, right, start, count);
      this.lineLeft.write(echoesLeft, count);
      this.lineRight.write(echoesRight, count);
      this.lineLeft.advance(count);
      this.lineRight.advance(count);
      start += count;
    }
  }

  /** Adds the echoes to the output, and leaves what goes into the lines in their place. */
  private circulate(left: Float32Array, right: Float32Array, start: number, frames: number): void {
    const { feedback, mix, tonePole, crossing } = this;
    const moving = feedback.moving || mix.moving || tonePole.moving || crossing.moving;
    let { echoLeft, echoRight } = this;
    for (let i = 0; i < frames; i++) {
      if (moving) this.glide();
      const dryLeft = left[start + i];
      const dryRight = right[start + i];
      echoLeft = echoesLeft[i] + tonePole.value * (echoLeft - echoesLeft[i]);
      echoRight = echoesRight[i] + tonePole.value * (echoRight - echoesRight[i]);
      const crossed = crossing.value * (echoRight - echoLeft);
      echoesLeft[i] =
        dryLeft + 0.5 * crossing.value * (dryRight - dryLeft) + feedback.value * (echoLeft + crossed);
      echoesRight[i] = (1 - crossing.value) * dryRight + feedback.value * (echoRight - crossed);
      left[start + i] = dryLeft + mix.value * echoLeft;
      right[start + i] = dryRight + mix.value * echoRight;
    }
    this.echoLeft = flushed(echoLeft);
    this.echoRight = flushed(echoRight);
  }

  private glide(): void {
    this.feedback.advance();
    this.mix.advance();
    this.tonePole.advance();
    this.crossing.advance();
  }
}

export const delay = defineEffect({
  id: 'delay',
  name: 'Delay',
  category: 'delay',
  summary: 'Clean digital repeats, up to ten seconds apart.',
  params,
  channels: 'stereo',
  trails: true,
  create: (setup) => new Delay(setup),
});
