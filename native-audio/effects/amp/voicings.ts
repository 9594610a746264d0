import type { ToneCircuit } from './tone-stack';

export interface Triode {
  /** The coupling capacitor's high-pass: the higher, the tighter the low strings. */
  lowCutHz: number;
  /** With the gain knob at 5. A level of 1 at the grid is well into clipping. */
  gainDb: number;
  /** What the gain knob adds at 10 and takes away at 0. */
  swingDb: number;
  /** Off centre, one side clips first and even harmonics appear. Stages invert, so signs alternate. */
  bias: number;
  highCutHz: number;
}

export interface Voicing {
  /** Treble lift before the first stage. The bright capacitor adds to it as the gain is turned down. */
  emphasis: { hz: number; db: number; brightDb: number };
  triodes: readonly Triode[];
  toneCircuit: ToneCircuit;
  /** Into the power stage with the master at 5, which also makes up for the tone stack's loss. */
  powerGainDb: number;
  /** How soft the supply is. */
  sag: number;
  /** A valve output stage lets the speaker's impedance peak through. */
  resonance: { hz: number; db: number };
  /** Matches the voicings' loudness through a cabinet. */
  trimDb: number;
}

const triode = (
  lowCutHz: number,
  gainDb: number,
  swingDb: number,
  bias: number,
  highCutHz: number,
): Triode => ({ lowCutHz, gainDb, swingDb, bias, highCutHz });

const SCOOPED: ToneCircuit = {
  sourceOhms: 38e3,
  slopeOhms: 100e3,
  potOhms: [250e3, 250e3, 25e3],
  farads: [250e-12, 100e-9, 47e-9],
};
const GLASSY: ToneCircuit = {
  sourceOhms: 1e3,
  slopeOhms: 100e3,
  potOhms: [500e3, 500e3, 50e3],
  farads: [150e-12, 22e-9, 22e-9],
};
const WARM: ToneCircuit = {
  sourceOhms: 1e3,
  slopeOhms: 56e3,
  potOhms: [250e3, 1e6, 25e3],
  farads: [250e-12, 22e-9, 22e-9],
};
const FORWARD: ToneCircuit = {
  sourceOhms: 1e3,
  slopeOhms: 33e3,
  potOhms: [220e3, 1e6, 22e3],
  farads: [470e-12, 22e-9, 22e-9],
};
const HEAVY: ToneCircuit = {
  sourceOhms: 1e3,
  slopeOhms: 47e3,
  potOhms: [250e3, 1e6, 20e3],
  farads: [500e-12, 22e-9, 22e-9],
};
const DEEP: ToneCircuit = {
  sourceOhms: 10e3,
  slopeOhms: 68e3,
  potOhms: [250e3, 500e3, 50e3],
  farads: [330e-12, 100e-9, 47e-9],
};

export const VOICINGS = {
  clean: {
    emphasis: { hz: 2000, db: 0, brightDb: 5 },
    triodes: [triode(15, -4, 6, 0.2, 18_000), triode(25, 2, 11, -0.15, 14_000)],
    toneCircuit: SCOOPED,
    powerGainDb: 10,
    sag: 0.6,
    resonance: { hz: 90, db: 1.5 },
    trimDb: -8.6,
  },
  chime: {
    emphasis: { hz: 1200, db: 3, brightDb: 5 },
    triodes: [triode(30, 1, 6, 0.3, 16_000), triode(110, 8, 11, -0.25, 12_000)],
    toneCircuit: GLASSY,
    powerGainDb: 16,
    sag: 1.2,
    resonance: { hz: 85, db: 3 },
    trimDb: -17.2,
  },
  blues: {
    emphasis: { hz: 900, db: 2, brightDb: 3 },
    triodes: [triode(25, 7, 6, 0.35, 14_000), triode(50, 12, 12, -0.45, 8000)],
    toneCircuit: WARM,
    powerGainDb: 14,
    sag: 1.6,
    resonance: { hz: 90, db: 2 },
    trimDb: -19.0,
  },
  crunch: {
    emphasis: { hz: 700, db: 6, brightDb: 4 },
    triodes: [triode(40, 8, 5, 0.3, 14_000), triode(120, 15, 12, -0.6, 10_000), triode(30, 12, 4, 0.3, 9000)],
    toneCircuit: FORWARD,
    powerGainDb: 7,
    sag: 0.9,
    resonance: { hz: 105, db: 2.5 },
    trimDb: -21.5,
  },
  lead: {
    emphasis: { hz: 500, db: 8, brightDb: 2 },
    triodes: [
      triode(60, 9, 3, 0.25, 10_000),
      triode(150, 17, 12, -0.4, 7000),
      triode(40, 14, 4, 0.7, 6500),
      triode(25, 12, 3, -0.2, 6000),
    ],
    toneCircuit: FORWARD,
    powerGainDb: 4,
    sag: 0.8,
    resonance: { hz: 100, db: 3 },
    trimDb: -23.2,
  },
  metal: {
    emphasis: { hz: 600, db: 11, brightDb: 2 },
    triodes: [
      triode(110, 12, 3, 0.2, 9000),
      triode(260, 21, 12, -0.3, 7500),
      triode(70, 17, 4, 0.8, 7500),
      triode(30, 15, 3, -0.15, 8000),
    ],
    toneCircuit: HEAVY,
    powerGainDb: 1,
    sag: 0.3,
    resonance: { hz: 95, db: 5 },
    trimDb: -24.0,
  },
  bass: {
    emphasis: { hz: 1200, db: 1, brightDb: 1 },
    triodes: [triode(8, -2, 6, 0.25, 14_000), triode(12, 4, 13, -0.3, 7000)],
    toneCircuit: DEEP,
    powerGainDb: 7,
    sag: 0.7,
    resonance: { hz: 55, db: 2 },
    trimDb: -13.9,
  },
} as const satisfies Record<string, Voicing>;

export type AmpModel = keyof typeof VOICINGS;
