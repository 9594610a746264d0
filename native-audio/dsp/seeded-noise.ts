/** Uniform numbers from -1 to 1, the same for the same seed. It is for designing, not for the audio thread. */
export function seededNoise(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}
