// Plain loops: `subarray` allocates, and `set` and `fill` are slow on shared memory.

export function copy(from: Float32Array, to: Float32Array, frames: number): void {
  for (let i = 0; i < frames; i++) to[i] = from[i];
}

export function add(from: Float32Array, to: Float32Array, frames: number): void {
  for (let i = 0; i < frames; i++) to[i] += from[i];
}

export function multiply(samples: Float32Array, gains: Float32Array, frames: number): void {
  for (let i = 0; i < frames; i++) samples[i] *= gains[i];
}

export function clear(samples: Float32Array, frames: number): void {
  for (let i = 0; i < frames; i++) samples[i] = 0;
}

export function allFinite(samples: Float32Array, frames: number): boolean {
  let sum = 0;
  let i = 0;
  // In fours, because each addition to the sum waits for the last.
  for (; i + 3 < frames; i += 4) sum += samples[i] + samples[i + 1] + (samples[i + 2] + samples[i + 3]);
  for (; i < frames; i++) sum += samples[i];
  return sum - sum === 0;
}
