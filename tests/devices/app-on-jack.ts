// The real app on a real JACK server.
import { connect, startApp } from '../support/app';
import { APP_INPUT, APP_OUTPUTS, until, type JackServer } from '../support/jack';
import { amplitudeAt, sine } from '../support/signals';

export const TONE_HZ = 1000;
export const TONE_LEVEL = 0.25;

export async function startAppOn(jack: JackServer, args: string[], warmUp = false) {
  const app = await startApp(['--backend', 'portaudio', ...args], { env: jack.env, warmUp });
  const client = await connect(app.url);
  const phase = (wanted: string) =>
    until(`the phase ${wanted}`, () => client.state.audio.status.phase === wanted);
  return { ...app, ...client, phase };
}

/** The level of a tone in each stretch of 10 ms, at the median, which dropouts do not move. */
export function levelAt(samples: Float32Array, hz: number, sampleRateHz = 48_000) {
  const frames = sampleRateHz / 100;
  const levels = Array.from({ length: samples.length / frames }, (_, part) =>
    amplitudeAt(samples.subarray(part * frames, (part + 1) * frames), hz, sampleRateHz),
  );
  return levels.sort((a, b) => a - b)[levels.length >> 1];
}

/** Plays a tone into the app, and returns its gain on the way to each output. */
export async function toneGains(
  jack: JackServer,
  { input = APP_INPUT, sampleRateHz = 48_000, seconds = 0.1 } = {},
) {
  const sides = await jack.playAndRecord(
    { [input]: sine(TONE_HZ, seconds, TONE_LEVEL, sampleRateHz) },
    APP_OUTPUTS,
  );
  return sides.map((side) => levelAt(side, TONE_HZ, sampleRateHz) / TONE_LEVEL);
}

/** Waits until both outputs carry the tone at a gain. */
export function untilGain(jack: JackServer, gain: number, options?: Parameters<typeof toneGains>[1]) {
  return until(`a gain of ${gain}`, async () => {
    const gains = await toneGains(jack, options).catch(() => [NaN]);
    return gains.every((heard) => Math.abs(heard - gain) < 0.01 * gain);
  });
}
