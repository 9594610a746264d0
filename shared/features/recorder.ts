// The recorder and its takes.
//   GET /api/take?take=ID[&track=TRACK][&backing=1]   a track as a WAV file; with `backing`, mixed with it
import { z } from 'zod';
import { idField, nameField, switchField } from './fields';
import { secondsField } from './practice';

export const recorderCommands = {
  'recorder.record': z.object({ on: switchField }),
  /** Plays through the sound card. Another track of the same take goes on from the same place. */
  'take.play': z.object({
    take: idField,
    track: idField.default('processed'),
    withBacking: z.boolean().default(true),
  }),
  'take.pause': z.object({}),
  'take.seek': z.object({ seconds: secondsField }),
  'take.rename': z.object({ take: idField, name: nameField }),
  /** Moves the take to the data folder's trash. */
  'take.delete': z.object({ take: idField }),
  /** Adds a track: the dry one through a preset, or without one through the board as it is. */
  'take.reamp': z.object({ take: idField, preset: idField.optional() }),
};

export interface TakeTrack {
  /** `processed`, `dry`, `backing`, `reamp-1` and so on. */
  id: string;
  label: string;
}

export interface Take {
  id: string;
  name: string;
  /** ISO 8601. */
  recordedAt: string;
  preset: string;
  seconds: number;
  tracks: TakeTrack[];
}

export interface RecorderState {
  recording: boolean;
  /** Newest first. */
  takes: Take[];
  playback: { take: string; track: string; withBacking: boolean; playing: boolean } | null;
  reamping: { take: string; percent: number } | null;
}

export interface RecorderProtocol {
  state: { recorder: RecorderState };
  feeds: { recorder: { recordedSeconds: number; playedSeconds: number } };
  results: { 'recorder.record': { take: string | null }; 'take.reamp': { track: string } };
}
