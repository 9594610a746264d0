// What the tuner shows, on a page or in a terminal.
import { centsToRatio } from './notes';
import { clamp } from './units';

export const TOLERANCE_CENTS = { min: 0.2, max: 10, default: 1 } as const;
/** Beyond this a string is far flat or far sharp. */
export const FAR_CENTS = 20;

export type TuneState = 'far-flat' | 'flat' | 'in-tune' | 'sharp' | 'far-sharp';

export const TUNE_STATE_LABELS: Record<TuneState, string> = {
  'far-flat': 'Far flat',
  flat: 'Flat',
  'in-tune': 'In tune',
  sharp: 'Sharp',
  'far-sharp': 'Far sharp',
};

/** `auto` shows one string or a strum, whichever is played. */
export const TUNER_MODES = ['auto', 'single', 'strum'] as const;
export type TunerMode = (typeof TUNER_MODES)[number];

export interface PitchReading {
  /** The note aimed at. */
  note: number;
  hz: number;
  cents: number;
}

export interface ShownPitch extends PitchReading {
  state: TuneState;
  /** 1 while it sounds and is held, then down to 0 as it fades. */
  strength: number;
  /** It no longer sounds: this is its last reading. */
  held: boolean;
}

export interface ShownNote extends ShownPitch {
  /** How far the first partial's phase has run ahead of the note's, in turns, without wrapping. */
  phaseTurns: number;
}

export type TunerDisplay =
  | { kind: 'idle' }
  | { kind: 'single'; pitch: ShownNote }
  | {
      kind: 'strum';
      /** The id of the tuning, which is the recognised one under `auto`. */
      tuning: string;
      /** From the thickest string. `pitch` is null for a string that is not heard. */
      strings: { note: number; pitch: ShownPitch | null }[];
    };

/** Signed, to a tenth, and never "-0.0". */
export function formatCents(cents: number): string {
  const size = Math.abs(cents).toFixed(1);
  return size === '0.0' ? size : `${cents < 0 ? '−' : '+'}${size}`;
}

export const SCALE_END_CENTS = 50;
/** The scale is even within about this much of its middle, and logarithmic outside. */
const SCALE_KNEE_CENTS = 3;

/** A needle's place from -1 to 1. The middle is spread out, so that one cent shows as well as fifty. */
export function scalePlaceOf(cents: number): number {
  return clamp(Math.asinh(cents / SCALE_KNEE_CENTS) / Math.asinh(SCALE_END_CENTS / SCALE_KNEE_CENTS), -1, 1);
}

/** The strobe runs as if every note had this pitch, so that a cent moves it equally fast on every string. */
export const STROBE_HZ = 220;

/** The measured phase as the strobe shows it. */
export function strobeTurnsOf({ phaseTurns, hz, cents }: ShownNote): number {
  return (phaseTurns * STROBE_HZ * centsToRatio(cents)) / hz;
}
