// The limits on a capture, each far above real use, and the sentences that refuse one.
import { z } from 'zod';
import { UserError } from '../../shared/errors';

export const LIMITS = {
  characters: 64 * 2 ** 20,
  /** Counting the zeros that grouped convolutions leave out. The standard capture has 13,802. */
  weights: 2_000_000,
  channels: 1024,
  layers: 512,
  /** Layer arrays of a WaveNet, and models in a container. */
  parts: 32,
  /** Of models inside models. */
  depth: 4,
  dilationFrames: 2 ** 20,
  /** What all layers remember together. The standard capture keeps about 80,000. */
  historySamples: 16_000_000,
} as const;

export const channelCount = z.int().min(1).max(LIMITS.channels);
export const tapCount = z.int().min(1).max(LIMITS.weights);
export const dilationFrames = z.int().min(1).max(LIMITS.dilationFrames);
export const dilationList = z.array(dilationFrames).min(1).max(LIMITS.layers);

export function damaged(cause: string): UserError {
  return new UserError(`The capture is damaged: ${cause}. Download or export it again.`);
}

export function tooLarge(cause: string): UserError {
  return new UserError(`The capture is too large to play: ${cause}. Choose a smaller one.`);
}

export function unsupported(what: string, name: string, known: readonly string[]): UserError {
  const shown = name.length > 40 ? `${name.slice(0, 40)}…` : name;
  return new UserError(
    `The capture has an unknown ${what}, "${shown}". Tonebench plays ${known.join(', ')}; choose such a capture, or look for an update.`,
  );
}

export function counted(count: number): string {
  return count.toLocaleString('en-US');
}

/** `value` as the schema reads it. `place` says where it lies in the file. */
export function read<T>(schema: z.ZodType<T>, value: unknown, place: string): T {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = [place, ...issue.path.map(String)].filter(Boolean).join('.');
  if (issue.code === 'too_big') {
    const size = Array.isArray(issue.input) ? `has ${issue.input.length} entries` : `is ${issue.input}`;
    throw tooLarge(`${field} ${size}, and the limit is ${counted(Number(issue.maximum))}`);
  }
  throw damaged(
    issue.input === undefined ? `${field} is missing` : `${field} is not valid (${issue.message})`,
  );
}
