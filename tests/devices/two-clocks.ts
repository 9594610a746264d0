// Two sound cards with clocks of their own, simulated callback by callback around the real bridge.
import { Bridge } from '../../native-audio/backends/bridge/bridge';
import { COUNTER_MASK, newRingMemory, Ring, RING_MASK, WORD } from '../../native-audio/backends/ring';
import { random, toDb } from '../support/signals';

export interface Clocks {
  seconds: number;
  /** How fast the input's clock runs, in parts per million; the output's is off by `outputPpm`. */
  inputPpm: number;
  outputPpm: number;
  /** How much the input's clock swings over half an hour, as it would with the room's warmth. */
  wanderPpm?: number;
  /** Each callback comes late by a random part of this. */
  jitterMs: number;
  inputRateHz?: number;
  inputFrames?: number;
  outputFrames?: number;
  toneHz?: number;
  /** The seconds in which samples are resampled and measured. In the others, only the control loop runs. */
  listenAt: number[] | 'always';
  /** One card drops everything for a while, as in an overrun. */
  lapse?: { card: 'input' | 'output'; atSeconds: number; ms: number };
}

const OUTPUT_RATE_HZ = 48_000;
const AMPLITUDE = 0.5;

/** What is left when the best sine of steady frequency is taken away: a wobble of pitch counts as noise. */
export function thdPlusNoiseDb(samples: Float32Array, nominalHz: number, sampleRateHz = OUTPUT_RATE_HZ) {
  const fit = (radians: number, from: number, to: number) => {
    let [cc, ss, cs, xc, xs, xx] = [0, 0, 0, 0, 0, 0];
    for (let i = from; i < to; i++) {
      const [c, s, x] = [Math.cos(radians * i), Math.sin(radians * i), samples[i]];
      cc += c * c;
      ss += s * s;
      cs += c * s;
      xc += x * c;
      xs += x * s;
      xx += x * x;
    }
    const [a, b] = [(xc * ss - xs * cs) / (cc * ss - cs * cs), (xs * cc - xc * cs) / (cc * ss - cs * cs)];
    return { phase: Math.atan2(-b, a), rest: Math.sqrt(Math.max(0, xx - a * xc - b * xs) / xx) };
  };
  let radians = (2 * Math.PI * nominalHz) / sampleRateHz;
  for (const span of [samples.length >> 7, samples.length >> 4, samples.length >> 1]) {
    const turn = fit(radians, span, 2 * span).phase - fit(radians, 0, span).phase;
    radians += Math.atan2(Math.sin(turn), Math.cos(turn)) / span;
  }
  return toDb(fit(radians, 0, samples.length).rest);
}

export function simulate(clocks: Clocks) {
  const {
    inputRateHz = 48_000,
    inputFrames = 64,
    outputFrames = 64,
    toneHz = 1000,
    wanderPpm = 0,
    lapse,
  } = clocks;
  const listened = new Set(clocks.listenAt === 'always' ? [] : clocks.listenAt);
  const listensAt = (seconds: number) => clocks.listenAt === 'always' || listened.has(Math.floor(seconds));
  const lapses = (card: string, seconds: number) =>
    lapse?.card === card && seconds >= lapse.atSeconds && seconds < lapse.atSeconds + lapse.ms / 1000;
  const next = random(7);
  const jitter = () => (next() * clocks.jitterMs) / 1000;
  const microseconds = (seconds: number) => Math.round(seconds * 1e6) & COUNTER_MASK;

  const ring = new Ring(newRingMemory());
  // Close to the wrap, which a real stream meets after six hours.
  ring.words[WORD.captured] = COUNTER_MASK - 1_000_000;
  const bridge = new Bridge(ring, inputRateHz, OUTPUT_RATE_HZ);
  const [left, right] = [new Float32Array(outputFrames), new Float32Array(outputFrames)];
  const heard = new Float32Array(OUTPUT_RATE_HZ + 2 * outputFrames);
  const result = {
    dropouts: 0,
    silentMs: 0,
    delayMs: { min: Infinity, max: 0 },
    thdPlusNoiseDb: [] as number[],
  };
  let [heardFrames, capturedFrames, inputSeconds, inputCallSeconds] = [0, 0, 0, 0];

  const capture = () => {
    const { words } = ring;
    if (!lapses('input', inputSeconds)) {
      const audible = listensAt(inputSeconds) || listensAt(inputSeconds + 0.1);
      for (let i = 0; audible && i < inputFrames; i++) {
        const turns = ((capturedFrames + i) * toneHz) % inputRateHz;
        ring.inputLeft[(words[WORD.captured] + i) & RING_MASK] =
          AMPLITUDE * Math.sin((2 * Math.PI * turns) / inputRateHz);
      }
      words[WORD.captured] = (words[WORD.captured] + inputFrames) & COUNTER_MASK;
      words[WORD.blockFrames] = inputFrames;
      words[WORD.capturedAtMicroseconds] = microseconds(inputCallSeconds);
    }
    const ppm = clocks.inputPpm + wanderPpm * Math.sin((2 * Math.PI * inputSeconds) / 1800);
    capturedFrames += inputFrames;
    inputSeconds += inputFrames / (inputRateHz * (1 + ppm / 1e6));
    inputCallSeconds = Math.max(inputCallSeconds, inputSeconds + jitter());
  };

  const blockSeconds = outputFrames / (OUTPUT_RATE_HZ * (1 + clocks.outputPpm / 1e6));
  for (let block = 1, callSeconds = 0; block * blockSeconds < clocks.seconds; block++) {
    const seconds = block * blockSeconds;
    callSeconds = Math.max(callSeconds, seconds + jitter());
    while (inputCallSeconds <= callSeconds) capture();
    if (lapses('output', seconds)) continue;
    const { follower } = bridge;
    bridge.steer(outputFrames, 0, microseconds(callSeconds));
    if (follower.locked) {
      // From the capture of a block's last frame to the block's own time.
      const behindFrames = ((ring.words[WORD.captured] - follower.position) & COUNTER_MASK) + inputFrames;
      const delayMs = 1000 * (seconds - inputSeconds + behindFrames / inputRateHz - blockSeconds);
      if (!lapses('input', seconds)) {
        result.delayMs.min = Math.min(result.delayMs.min, delayMs);
        result.delayMs.max = Math.max(result.delayMs.max, delayMs);
      }
    } else {
      result.silentMs += 1000 * blockSeconds;
    }

    if (!listensAt(seconds)) {
      follower.advance(outputFrames);
      continue;
    }
    bridge.read(left, right, outputFrames);
    heard.set(left, heardFrames);
    heardFrames += outputFrames;
    if (Math.floor((block + 1) * blockSeconds) === Math.floor(seconds)) continue;
    // The very first samples heard are faded in.
    result.thdPlusNoiseDb.push(thdPlusNoiseDb(heard.subarray(64, heardFrames), toneHz));
    heardFrames = 0;
  }
  return { ...result, dropouts: ring.words[WORD.driverDropouts] };
}
