import type { Workspace } from '../define';

/** The exports of `curves.kernel.ts`. All but `frames` and the flag are addresses. */
export interface Curves {
  hardClip(
    block: number,
    memory: number,
    thresholds: number,
    levels: number,
    octave: number,
    frames: number,
  ): void;
  exponential(block: number, gains: number, frames: number): void;
}

export function loadCurves(workspace: Workspace): Curves {
  return workspace.kernel('curves') as unknown as Curves;
}

export const ANTIALIAS_CONTROL = {
  label: 'Antialias',
  help: 'Keeps out the inharmonic fizz of digital clipping, for 11 samples of delay.',
  choices: ['on', 'off'],
  default: 'on',
} as const;
