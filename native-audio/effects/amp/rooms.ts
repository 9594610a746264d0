// Spaces for the convolution reverb: on each side, echoes that crowd together into noise and lose their treble first.
import { lowpassPole } from '../../dsp/decay';
import { convertResponse } from './response';
import { seededNoise } from '../../dsp/seeded-noise';

interface Room {
  /** RT60 below 250 Hz, in the middle, and above 4 kHz. */
  decaySeconds: [low: number, middle: number, high: number];
  firstEchoMs: number;
  /** From the first echo until the echoes can no longer be told apart. */
  buildUpMs: number;
}

export const ROOMS = {
  room: { decaySeconds: [0.7, 0.6, 0.3], firstEchoMs: 5, buildUpMs: 35 },
  hall: { decaySeconds: [2.4, 2, 0.9], firstEchoMs: 22, buildUpMs: 110 },
  plate: { decaySeconds: [1.4, 1.7, 1.3], firstEchoMs: 1, buildUpMs: 6 },
  cathedral: { decaySeconds: [5, 4.2, 1.4], firstEchoMs: 38, buildUpMs: 220 },
} as const satisfies Record<string, Room>;

export type RoomModel = keyof typeof ROOMS;

/** One rate for the design, so that a room has the same echoes at every rate. */
const DESIGN_RATE_HZ = 24_000;
const CROSSOVERS_HZ = [250, 4000];
const AIR_CUTOFF_HZ = 6000;
/** The part of the samples that hold an echo, at first. */
const FIRST_DENSITY = 0.02;
/** The response ends this many RT60s in, at -72 dB. */
const LENGTH_IN_DECAYS = 1.2;

function synthesiseSide({ decaySeconds, firstEchoMs, buildUpMs }: Room, seed: number): Float32Array {
  const noise = seededNoise(seed);
  const [lowPole, highPole, airPole] = [...CROSSOVERS_HZ, AIR_CUTOFF_HZ].map((hz) =>
    lowpassPole(hz, DESIGN_RATE_HZ),
  );
  const [lowStep, middleStep, highStep] = decaySeconds.map(
    (seconds) => 0.001 ** (1 / (seconds * DESIGN_RATE_HZ)),
  );
  const first = Math.round((firstEchoMs * DESIGN_RATE_HZ) / 1000);
  const buildUpFrames = (buildUpMs * DESIGN_RATE_HZ) / 1000;
  const taps = new Float32Array(Math.round(LENGTH_IN_DECAYS * Math.max(...decaySeconds) * DESIGN_RATE_HZ));
  let [air, belowHigh, belowLow, lowGain, middleGain, highGain] = [0, 0, 0, 1, 1, 1];
  for (let i = first; i < taps.length; i++) {
    // Echoes multiply with the square of time, as the image sources of a room do.
    const density = Math.min(1, FIRST_DENSITY + ((i - first) / buildUpFrames) ** 2);
    const echo = Math.abs(noise()) <= density ? noise() / Math.sqrt(density) : 0;
    air = echo + airPole * (air - echo);
    belowHigh = air + highPole * (belowHigh - air);
    belowLow = belowHigh + lowPole * (belowLow - belowHigh);
    taps[i] = belowLow * lowGain + (belowHigh - belowLow) * middleGain + (air - belowHigh) * highGain;
    lowGain *= lowStep;
    middleGain *= middleStep;
    highGain *= highStep;
  }
  return taps;
}

export function synthesiseRoom(model: RoomModel, sampleRateHz: number): Float32Array[] {
  return [1, 2].map((seed) =>
    convertResponse(synthesiseSide(ROOMS[model], seed), DESIGN_RATE_HZ, sampleRateHz),
  );
}
