export function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/**
 * A linear-phase low-pass under a Kaiser window, with a gain of 1 at DC. It allocates.
 * `cutoff` is the part of the sample rate at which it is 6 dB down. A higher `beta` stops more and falls slower.
 */
export function windowedSinc(length: number, cutoff: number, beta: number): number[] {
  const taps = Array.from({ length }, (_, index) => {
    const offset = index - (length - 1) / 2;
    const angle = 2 * Math.PI * cutoff * offset;
    return (
      (angle === 0 ? 1 : Math.sin(angle) / angle) *
      besselI0(beta * Math.sqrt(1 - ((2 * offset) / length) ** 2))
    );
  });
  const sum = taps.reduce((total, tap) => total + tap, 0);
  return taps.map((tap) => tap / sum);
}
