// Pictures of the live sound, what one pedal does to a signal, and the warning of feedback.
import { z } from 'zod';
import type { BoardResponse } from '../response';
import { idField } from './fields';

/** Bands of equal width in pitch. */
export const SPECTRUM = { bands: 256, lowHz: 20, highHz: 20_000 } as const;
export const SCOPE = { points: 500, spanMs: 25 } as const;

/** The frequency at a share of the spectrum's width. */
export function spectrumHz(share: number): number {
  return SPECTRUM.lowHz * (SPECTRUM.highHz / SPECTRUM.lowHz) ** share;
}

export function spectrumShare(hz: number): number {
  return Math.log(hz / SPECTRUM.lowHz) / Math.log(SPECTRUM.highHz / SPECTRUM.lowHz);
}

export const analyserCommands = {
  /** Measures one pedal of the board alone, as if it were on. */
  'analyser.response': z.object({ pedal: idField }),
};

/** The chain's input and output, each the mean of both sides. */
export interface Traces {
  input: number[];
  output: number[];
}

export interface PedalResponse extends Omit<BoardResponse, 'impulse'> {
  /** The impulse response in outline: the peak of each equal stretch, in dB below the greatest. */
  decay: { seconds: number; peaksDb: number[] };
}

export interface AnalyserProtocol {
  /** The pitch of a feedback howl while it lasts. */
  state: { analyser: { howlHz: number | null } };
  feeds: {
    /** For each band, the peak level in dBFS of its strongest sine. */
    spectrum: Traces;
    /** Samples, from a rising edge of the input on. */
    scope: Traces;
  };
  results: { 'analyser.response': PedalResponse };
}
