import { expect } from 'vitest';

/** The sound fades in over this many frames after a late block. */
const FADE_FRAMES = 64;

export interface Recording {
  heard: Float32Array[];
  /** The late blocks that were counted while it was made. */
  lateBlocks: number;
  blockFrames: number;
}

/** The frames that are not as expected, and how many of them the late blocks can account for. */
export function compareFrames(recording: Recording, expected: Float32Array[], tolerance: number) {
  const { heard, lateBlocks, blockFrames } = recording;
  const wrong = heard[0].filter((_, i) =>
    heard.some((side, at) => !(Math.abs(side[i] - expected[at][i]) <= tolerance)),
  ).length;
  return { wrong, excused: lateBlocks * (blockFrames + FADE_FRAMES) };
}

/** Every frame must be as expected, but for counted late blocks and the fades at their ends. */
export function expectSameButForLateBlocks(recording: Recording, expected: Float32Array[], tolerance = 0) {
  const { wrong, excused } = compareFrames(recording, expected, tolerance);
  expect(wrong).toBeLessThanOrEqual(excused);
  expect(wrong).toBeLessThan(recording.heard[0].length / 2);
}
