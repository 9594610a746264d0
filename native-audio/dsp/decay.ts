/** A tail has ended at -90 dBFS. */
const TAIL_END_GAIN = 10 ** (-90 / 20);

/** How long a feedback loop rings, once a full-scale signal has built up in it. */
export function ringSeconds(loopSeconds: number, loopGain: number): number {
  const gain = Math.abs(loopGain);
  if (gain >= 1) return Infinity;
  return loopSeconds * (1 + Math.ceil(Math.log(TAIL_END_GAIN * (1 - gain)) / Math.log(gain)));
}

/** The pole p of the low-pass y[n] = x[n] + p·(y[n-1] - x[n]). An infinite cutoff gives 0, which passes all. */
export function lowpassPole(cutoffHz: number, sampleRateHz: number): number {
  return Math.exp((-2 * Math.PI * cutoffHz) / sampleRateHz);
}
