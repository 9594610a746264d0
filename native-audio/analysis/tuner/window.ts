/** Half the width of the window's main lobe, in bins: partials closer than this over the length disturb each other. */
export const LOBE_BINS = 2.5;
const CACHED_WINDOWS = 96;

const windows = new Map<number, Float64Array>();

/**
 * A sin³ window, scaled so that a sum under it gives a sinusoid's amplitude. Its leakage falls by 24 dB an octave.
 * Under a Hann window the second partial of a low B pulls the first by some hundredths of a cent.
 */
export function windowOf(length: number): Float64Array {
  let window = windows.get(length);
  if (!window) {
    const scale = (1.5 * Math.PI) / length;
    window = new Float64Array(length);
    for (let i = 0; i < length; i++) {
      const sine = Math.sin((Math.PI * (i + 0.5)) / length);
      window[i] = scale * sine * sine * sine;
    }
    if (windows.size === CACHED_WINDOWS) windows.clear();
    windows.set(length, window);
  }
  return window;
}

/** An upper bound on the window's side lobes, against its peak, at a distance in bins. */
export function leakageAt(bins: number): number {
  const square = 4 * Math.max(bins, LOBE_BINS) * Math.max(bins, LOBE_BINS);
  return 9 / ((square - 1) * (square - 9));
}
