// session.json: the board as the player left it, saved or not.
import { z } from 'zod';
import type { Sound } from '../../../shared/preset';
import { TEMPO_BPM } from '../../../shared/tempo';
import { readSound, soundBody } from '../presets/format';
import { readWith, type Format } from '../storage/document';

export const UNTITLED = 'Untitled';

export interface Session {
  /** The id of the preset that it came from. */
  preset: string | null;
  name: string;
  sound: Sound;
  side: 'A' | 'B';
  /** The side that is not heard, once there has been a comparison. */
  other: Sound | null;
}

export interface StoredSession {
  session: Session;
  tempoBpm: number;
}

const schema = z.object({
  preset: z.string().nullable(),
  name: z.string(),
  tempoBpm: z.number().min(TEMPO_BPM.min).max(TEMPO_BPM.max),
  side: z.enum(['A', 'B']),
  sound: z.unknown(),
  other: z.unknown(),
});

export const SESSION_FORMAT: Format<StoredSession> = {
  name: 'tonebench-session',
  version: 1,
  read(body) {
    const { tempoBpm, sound, other, ...rest } = readWith(schema, body);
    return {
      tempoBpm,
      session: { ...rest, sound: readSound(sound), other: other ? readSound(other) : null },
    };
  },
};

export function sessionBody({ session, tempoBpm }: StoredSession): object {
  const { preset, name, side, sound, other } = session;
  return { preset, name, tempoBpm, side, sound: soundBody(sound), other: other && soundBody(other) };
}

export function sessionOf(
  preset: string | null,
  name: string,
  { board, snapshots, snapshot, tempoBpm }: Sound,
): Session {
  return { preset, name, sound: { board, snapshots, snapshot, tempoBpm }, side: 'A', other: null };
}
