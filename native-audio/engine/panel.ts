export const GAIN = { input: 0, monitor: 1, output: 2 } as const;
export const COUNT = { gainChanges: 0, inputClips: 1, outputOvers: 2, chainLatencyFrames: 3 } as const;

const GAIN_BYTES = 8 * Object.keys(GAIN).length;

/** The live engine's own knobs and lamps, in shared memory. The host sets the gains, and the engine counts. */
export class Panel {
  readonly gains: Float64Array;
  readonly counts: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(GAIN_BYTES + 4 * Object.keys(COUNT).length)) {
    this.gains = new Float64Array(buffer, 0, GAIN_BYTES / 8);
    this.counts = new Int32Array(buffer, GAIN_BYTES);
  }

  setGains(gains: Record<keyof typeof GAIN, number>): void {
    this.gains[GAIN.input] = gains.input;
    this.gains[GAIN.monitor] = gains.monitor;
    this.gains[GAIN.output] = gains.output;
    Atomics.add(this.counts, COUNT.gainChanges, 1);
  }
}
