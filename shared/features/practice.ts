// The metronome, the drums and the backing track.
//   POST /api/backing?name=FILE   the body is an audio file, which is kept and loaded; answers { track }
import { z } from 'zod';
import type { NumberControl } from '../controls';
import { PATTERN_IDS } from '../drum-patterns';
import { idField, switchField } from './fields';

export const MAX_BEATS_PER_BAR = 12;
export const MAX_CLICKS_PER_BEAT = 4;
export const MAX_BACKING_MINUTES = 120;
export const MIN_SECTION_SECONDS = 0.2;

const LEVEL_DB = { min: -60, max: 12 };
export const levelField = z.number().min(LEVEL_DB.min).max(LEVEL_DB.max);

export function levelControl(help: string, defaultDb: number): NumberControl {
  return { label: 'Level', help, unit: 'dB', ...LEVEL_DB, default: defaultDb };
}

export const METRONOME_LEVEL = levelControl('Volume of the metronome.', -9);
export const DRUM_LEVEL = levelControl('Volume of the drums.', -6);
export const BACKING_LEVEL = levelControl('Volume of the backing track.', -9);

export const metronomeSchema = z.object({
  beatsPerBar: z.int().min(1).max(MAX_BEATS_PER_BAR),
  clicksPerBeat: z.int().min(1).max(MAX_CLICKS_PER_BEAT),
  levelDb: levelField,
});
export const drumsSchema = z.object({ pattern: z.enum(PATTERN_IDS), levelDb: levelField });

export const secondsField = z.number().min(0);

export const practiceCommands = {
  'metronome.switch': z.object({ on: switchField }),
  'metronome.set': metronomeSchema.partial(),
  'drums.switch': z.object({ on: switchField }),
  'drums.set': drumsSchema.partial(),
  'backing.load': z.object({ track: idField }),
  /** Off is pause. */
  'backing.play': z.object({ on: switchField }),
  'backing.seek': z.object({ seconds: secondsField }),
  'backing.loop': z.object({ on: switchField }),
  /** Loops a part of the track. An end that is left out is the track's own. */
  'backing.section': z.object({ startSeconds: secondsField.optional(), endSeconds: secondsField.optional() }),
  'backing.set': z.object({ levelDb: levelField }),
  /** Moves the file to the data folder's trash. */
  'backing.delete': z.object({ track: idField }),
};

export interface BackingState {
  tracks: string[];
  /** The one that is loaded, or empty. */
  track: string;
  seconds: number;
  playing: boolean;
  loop: boolean;
  startSeconds: number;
  endSeconds: number;
  levelDb: number;
}

export interface PracticeProtocol {
  state: {
    metronome: z.infer<typeof metronomeSchema> & { on: boolean };
    drums: z.infer<typeof drumsSchema> & { on: boolean };
    backing: BackingState;
  };
  feeds: {
    /** `beat` counts from 0 within the bar, and is null while nothing beats. */
    beat: { beat: number | null; beatsPerBar: number };
    backing: { seconds: number };
  };
}
