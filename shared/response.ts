export interface Complex {
  re: number;
  im: number;
}

/** Output against input, in rising order of input. */
export interface Curve {
  input: number[];
  output: number[];
}

/** What a board does to a signal, on its left output. `tonebench response --json` prints it. */
export interface BoardResponse {
  sampleRateHz: number;
  /** The phase leaves this delay out, and the impulse response has it in. */
  latencyFrames: number;
  /**
   * True when every pedal is a linear filter, and the response is computed from their transfer functions with any
   * sweep at rest. Otherwise it is measured with a small impulse, without the pedals that have no response to one.
   */
  exact: boolean;
  /** The ids of those pedals: dynamics, and the bitcrusher. */
  leftOut: string[];
  /** The tail is longer than the impulse that was measured, so late echoes are missing from magnitude and phase. */
  cutShort: boolean;
  /** Evenly spaced in pitch, up to Nyquist. */
  frequenciesHz: number[];
  /** Down to -120 dB. */
  magnitudeDb: number[];
  /** From -180 to 180. */
  phaseDegrees: number[];
  impulse: number[];
  /** In the z-plane, each as often as it occurs. Null unless the response is exact and of order 2048 or less. */
  poles: Complex[] | null;
  zeros: Complex[] | null;
  /** Output against input, from -1 to 1, through the pedals that distort. Null without one. */
  transferCurve: Curve | null;
  /** Peak dBFS out against in for a steady tone, through the dynamics pedals. Null without one. */
  levelCurve: Curve | null;
}
