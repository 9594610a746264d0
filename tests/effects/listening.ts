import { amplitudeAt } from '../support/signals';

/** The level of a tone near `hz`, and its distance from `hz` in cents, every millisecond at 48 kHz. */
export function follow(samples: Float32Array, hz: number, windowFrames = 480) {
  const hop = 48;
  const phasors = [];
  for (let start = 0; start + windowFrames <= samples.length; start += hop) {
    let [real, imaginary] = [0, 0];
    for (let i = 0; i < windowFrames; i++) {
      const weighted = (4 / windowFrames) * samples[start + i] * Math.sin((Math.PI * i) / windowFrames) ** 2;
      real += weighted * Math.cos((2 * Math.PI * hz * (start + i)) / 48_000);
      imaginary -= weighted * Math.sin((2 * Math.PI * hz * (start + i)) / 48_000);
    }
    phasors.push({ level: Math.hypot(real, imaginary), turns: Math.atan2(imaginary, real) / (2 * Math.PI) });
  }
  const cents = phasors.slice(1).map(({ turns }, index) => {
    const gained = turns - phasors[index].turns;
    return 1200 * Math.log2(1 + ((gained - Math.round(gained)) * 48_000) / hop / hz);
  });
  return { levels: phasors.map(({ level }) => level), cents };
}

/** The strongest rate from 0.5 to 10 Hz in what `follow` returned. */
export function rateOf(track: number[]) {
  const mean = track.reduce((sum, value) => sum + value) / track.length;
  const centred = track.map((value) => value - mean);
  const strengths = Array.from({ length: 191 }, (_, step) => amplitudeAt(centred, 0.5 + step / 20, 1000));
  return 0.5 + strengths.indexOf(Math.max(...strengths)) / 20;
}

/** What an effect added to its input. */
export const wetOf = (output: Float32Array, input: Float32Array) =>
  output.map((sample, i) => sample - input[i]);

/** A sound, and then silence until `seconds` at 48 kHz. */
export function padded(sound: Float32Array, seconds: number) {
  const samples = new Float32Array(Math.round(seconds * 48_000));
  samples.set(sound);
  return samples;
}

export const between = (samples: Float32Array, fromSeconds: number, toSeconds: number) =>
  samples.subarray(Math.round(fromSeconds * 48_000), Math.round(toSeconds * 48_000));
