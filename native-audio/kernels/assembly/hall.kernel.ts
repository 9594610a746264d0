// The network of effects/reverb/hall.ts, four delays to a vector. All the delays share one ring, each in its own
// stretch, so one position moves them all.
import {
  COEFFICIENTS,
  DIFFUSERS,
  DIFFUSION,
  GLIDE_STEPS,
  INPUT_GAINS,
  LANES,
  LINE_FEEDS,
  LINE_POLES,
  LINE_STATES,
  LOW_CUT_POLES,
  LOW_CUT_STATES,
  READS,
  TONE_POLES,
  TONE_STATES,
  WRITES,
} from './hall-layout';

const FLOAT = 4;
const FLUSH_LEVEL: f32 = 1e-20;

function get(state: usize, offset: i32): v128 {
  return v128.load(state + offset * FLOAT);
}

/** Stores a filter's state, as zero once it has died away, and returns it. */
function keep(state: usize, offset: i32, value: v128): v128 {
  const flushed = v128.and(value, f32x4.gt(f32x4.abs(value), f32x4.splat(FLUSH_LEVEL)));
  v128.store(state + offset * FLOAT, flushed);
  return flushed;
}

function glide(state: usize): void {
  for (let offset = LINE_FEEDS; offset < LINE_FEEDS + COEFFICIENTS; offset += LANES) {
    const value = get(state, offset);
    const step = f32x4.mul(get(state, GLIDE_STEPS), f32x4.sub(get(state, offset + COEFFICIENTS), value));
    v128.store(state + offset * FLOAT, f32x4.add(value, step));
  }
}

function lowpass(state: usize, offset: i32, poles: v128, input: v128): v128 {
  const output = f32x4.add(input, f32x4.mul(poles, f32x4.sub(get(state, offset), input)));
  return inline.always(keep(state, offset, output));
}

function read(state: usize, delay: i32, ring: usize, position: v128, mask: v128): v128 {
  const at = v128.and(i32x4.add(get(state, READS + delay), position), mask);
  let samples = v128.load32_zero(ring + i32x4.extract_lane(at, 0));
  samples = v128.load32_lane(ring + i32x4.extract_lane(at, 1), samples, 1);
  samples = v128.load32_lane(ring + i32x4.extract_lane(at, 2), samples, 2);
  return v128.load32_lane(ring + i32x4.extract_lane(at, 3), samples, 3);
}

function write(state: usize, delay: i32, ring: usize, position: v128, mask: v128, samples: v128): void {
  const at = v128.and(i32x4.add(get(state, WRITES + delay), position), mask);
  v128.store32_lane(ring + i32x4.extract_lane(at, 0), samples, 0);
  v128.store32_lane(ring + i32x4.extract_lane(at, 1), samples, 1);
  v128.store32_lane(ring + i32x4.extract_lane(at, 2), samples, 2);
  v128.store32_lane(ring + i32x4.extract_lane(at, 3), samples, 3);
}

/** The Hadamard transform of a vector's lanes, which doubles its length. */
function mixLanes(x: v128): v128 {
  const pairs = f32x4.add(f32x4.mul(x, f32x4(1, -1, 1, -1)), f32x4.shuffle(x, x, 1, 0, 3, 2));
  return f32x4.add(f32x4.mul(pairs, f32x4(1, 1, -1, -1)), f32x4.shuffle(pairs, pairs, 2, 3, 0, 1));
}

/** Four lines' outputs, damped and mixed among themselves. */
function listen(state: usize, line: i32, ring: usize, position: v128, mask: v128): v128 {
  const delayed = inline.always(read(state, DIFFUSERS + line, ring, position, mask));
  const fed = f32x4.mul(get(state, LINE_FEEDS + line), delayed);
  const damped = f32x4.add(fed, f32x4.mul(get(state, LINE_POLES + line), get(state, LINE_STATES + line)));
  return inline.always(mixLanes(inline.always(keep(state, LINE_STATES + line, damped))));
}

/** Replaces a block with its reverberation. The ring's position and mask are in bytes. */
export function reverberate(
  state: usize,
  ring: usize,
  ringPosition: i32,
  ringMask: i32,
  left: usize,
  right: usize,
  frames: i32,
  glideFrames: i32,
): void {
  const mask = i32x4.splat(ringMask);
  const diffusion = f32x4.splat(<f32>DIFFUSION);
  for (let frame = 0; frame < frames; frame++) {
    if (frame < glideFrames) inline.always(glide(state));
    const at = frame * FLOAT;
    const position = i32x4.splat(ringPosition + at);
    let input = f32x4.shuffle(v128.load32_splat(left + at), v128.load32_splat(right + at), 0, 4, 1, 5);
    input = f32x4.sub(input, inline.always(lowpass(state, LOW_CUT_STATES, get(state, LOW_CUT_POLES), input)));
    input = f32x4.mul(input, get(state, INPUT_GAINS));
    input = inline.always(lowpass(state, TONE_STATES, get(state, TONE_POLES), input));
    input = inline.always(lowpass(state, TONE_STATES + LANES, get(state, TONE_POLES), input));
    for (let diffuser = 0; diffuser < DIFFUSERS; diffuser += LANES) {
      const delayed = inline.always(read(state, diffuser, ring, position, mask));
      const sum = f32x4.add(input, f32x4.mul(diffusion, delayed));
      const inner = v128.and(sum, f32x4.gt(f32x4.abs(sum), f32x4.splat(FLUSH_LEVEL)));
      inline.always(write(state, diffuser, ring, position, mask, inner));
      input = f32x4.mul(
        f32x4.splat(0.5),
        inline.always(mixLanes(f32x4.sub(delayed, f32x4.mul(diffusion, inner)))),
      );
    }
    const a = inline.always(listen(state, 0, ring, position, mask));
    const b = inline.always(listen(state, LANES, ring, position, mask));
    const c = inline.always(listen(state, 2 * LANES, ring, position, mask));
    const d = inline.always(listen(state, 3 * LANES, ring, position, mask));
    const first = f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
    const second = f32x4.add(f32x4.sub(a, b), f32x4.sub(c, d));
    const third = f32x4.sub(f32x4.add(a, b), f32x4.add(c, d));
    const fourth = f32x4.sub(f32x4.sub(a, b), f32x4.sub(c, d));
    inline.always(write(state, DIFFUSERS, ring, position, mask, f32x4.add(first, input)));
    inline.always(write(state, DIFFUSERS + LANES, ring, position, mask, f32x4.add(second, input)));
    inline.always(write(state, DIFFUSERS + 2 * LANES, ring, position, mask, f32x4.add(third, input)));
    inline.always(write(state, DIFFUSERS + 3 * LANES, ring, position, mask, f32x4.sub(fourth, input)));
    v128.store32_lane(left + at, second, 1);
    v128.store32_lane(right + at, third, 2);
  }
}
