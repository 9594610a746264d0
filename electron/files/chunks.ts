import type { InputFile } from './input-file';

export interface Chunk {
  id: string;
  /** Where its contents begin. */
  start: number;
  bytes: number;
}

const CHUNK_HEADER_BYTES = 8;
const FORM_HEADER_BYTES = 12;
/** Far more than any program writes. */
const MAX_CHUNKS = 4096;
const CHUNK_ID = /^[\x21-\x7e][\x20-\x7e]{3}$/;

export async function chunkAt(
  file: InputFile,
  at: number,
  littleEndian: boolean,
): Promise<Chunk | undefined> {
  const header = await file.read(at, CHUNK_HEADER_BYTES);
  if (header.length < CHUNK_HEADER_BYTES) return undefined;
  const bytes = littleEndian ? header.readUInt32LE(4) : header.readUInt32BE(4);
  return { id: header.toString('latin1', 0, 4), start: at + CHUNK_HEADER_BYTES, bytes };
}

export function isWhole(file: InputFile, chunk: Chunk | undefined): boolean {
  return chunk !== undefined && CHUNK_ID.test(chunk.id) && chunk.start + chunk.bytes <= file.bytes;
}

/** The chunks of a RIFF or IFF form. The form's own size is not heeded, since so many programs get it wrong. */
export async function* chunksOf(
  file: InputFile,
  start: number,
  littleEndian: boolean,
): AsyncGenerator<Chunk> {
  let chunk = await chunkAt(file, start + FORM_HEADER_BYTES, littleEndian);
  for (let count = 0; chunk && count < MAX_CHUNKS; count++) {
    yield chunk;
    const end: number = chunk.start + chunk.bytes;
    // A chunk of odd length should be followed by a zero byte, which some programs leave out.
    const padded = chunk.bytes % 2 === 1 && !(await lacksPad(file, end, littleEndian));
    chunk = await chunkAt(file, padded ? end + 1 : end, littleEndian);
  }
}

async function lacksPad(file: InputFile, end: number, littleEndian: boolean): Promise<boolean> {
  const unpadded = await chunkAt(file, end, littleEndian);
  if (!unpadded || !CHUNK_ID.test(unpadded.id)) return false;
  return ['data', 'SSND'].includes(unpadded.id) || isWhole(file, unpadded);
}

/** A writer that cannot seek back leaves a size at or just under 2 or 4 GB: sox, arecord, GStreamer, ffmpeg. */
export function isPlaceholderSize(bytes: number): boolean {
  return (
    (bytes >= 0x7eff0000 && bytes <= 0x7f000008) ||
    (bytes >= 0x7fff0000 && bytes <= 0x80000000) ||
    bytes >= 0xffff0000
  );
}
