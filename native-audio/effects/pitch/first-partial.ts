// Keeps a shifted note's first partial in tune. A string's partials are not quite harmonic, so a splice that suits
// the loud ones slips the first one's phase a little, each time the same way. This picks that partial out with a
// state-variable band-pass, and turns its phase back at the same rate:
//   y = x + (cos θ - 1)·band - sin θ·quadrature.  With θ at 0, as for a chord, it changes nothing.
import { flushed } from '../../dsp/delay-line';
import { stepOf } from '../../dsp/envelope';
import { MAX_BLOCK_FRAMES, type Setup } from '../define';

/** 1/Q: narrow enough to leave the second partial, and wide enough to follow a bend. */
const BANDWIDTH = 0.3;
const GLIDE_MS = 8;
/** Up to this half angle a frame, x + x³/3 is near enough to tan x. */
const HIGHEST_HALF_RADIANS = 0.7;
/** Where the filter waits until there is a note. */
const RESTING_HZ = 100;

export class FirstPartial {
  /** For each frame of the block: the partial's frequency in cycles a frame, or 0 where there is no single note. */
  readonly frequencies: Float32Array;
  /** How much higher it should be, in the same unit. */
  readonly corrections: Float32Array;
  private readonly glideStep: number;
  private frequency: number;
  private bandState = 0;
  private lowState = 0;
  private cosineLessOne = 0;
  private sine = 0;

  constructor(setup: Setup) {
    this.frequencies = setup.floats(MAX_BLOCK_FRAMES);
    this.corrections = setup.floats(MAX_BLOCK_FRAMES);
    this.glideStep = stepOf(GLIDE_MS, setup.sampleRateHz);
    this.frequency = RESTING_HZ / setup.sampleRateHz;
  }

  process(samples: Float32Array, frames: number): void {
    const { frequencies, corrections, glideStep } = this;
    let { frequency, bandState, lowState, cosineLessOne, sine } = this;
    for (let i = 0; i < frames; i++) {
      // During a note θ turns, and is held on the unit circle. Otherwise it fades to no effect.
      const following = Math.sign(frequencies[i]) * glideStep;
      const cosine = cosineLessOne + 1;
      const radians = 2 * Math.PI * corrections[i];
      const growth = following * (1 - cosine * cosine - sine * sine);
      const fading = glideStep - following;
      cosineLessOne += growth * cosine - radians * sine - fading * cosineLessOne;
      sine += (growth - fading) * sine + radians * cosine;
      frequency += following * (frequencies[i] - frequency);

      const halfRadians = Math.min(HIGHEST_HALF_RADIANS, Math.PI * frequency);
      const warp = halfRadians + (halfRadians * halfRadians * halfRadians) / 3;
      const scale = 1 / (1 + warp * (warp + BANDWIDTH));
      const band = scale * (bandState + warp * (samples[i] - lowState));
      const low = lowState + warp * band;
      bandState = 2 * band - bandState;
      lowState = 2 * low - lowState;
      samples[i] += BANDWIDTH * (cosineLessOne * band - sine * low);
    }
    this.frequency = frequency;
    this.bandState = flushed(bandState);
    this.lowState = flushed(lowState);
    this.cosineLessOne = flushed(cosineLessOne);
    this.sine = flushed(sine);
  }
}
