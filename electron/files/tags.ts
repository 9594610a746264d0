import type { InputFile } from './input-file';

const ID3V2_HEADER_BYTES = 10;
const ID3V2_HAS_FOOTER = 0x10;
const ID3V1_BYTES = 128;
const APE_FOOTER_BYTES = 32;

/** The length of the ID3v2 tag that begins at `at`, or 0. */
export function id3Bytes(bytes: Buffer, at: number): number {
  if (bytes.length < at + ID3V2_HEADER_BYTES || bytes.toString('latin1', at, at + 3) !== 'ID3') return 0;
  const digits = bytes.subarray(at + 6, at + ID3V2_HEADER_BYTES);
  if (bytes[at + 3] > 4 || digits.some((digit) => digit > 127)) return 0;
  const size = digits.reduce((sum, digit) => sum * 128 + digit, 0);
  return size + ID3V2_HEADER_BYTES * (bytes[at + 5] & ID3V2_HAS_FOOTER ? 2 : 1);
}

/** Where the contents begin, after any ID3v2 tags. */
export async function startOfContents(file: InputFile): Promise<number> {
  let start = 0;
  for (;;) {
    const bytes = id3Bytes(await file.read(start, ID3V2_HEADER_BYTES), 0);
    if (bytes === 0) return start;
    start += bytes;
  }
}

/** Where the contents end, before any APE and ID3v1 tags. */
export async function endOfContents(file: InputFile): Promise<number> {
  let end = file.bytes;
  if (end > ID3V1_BYTES && (await file.read(end - ID3V1_BYTES, 3)).toString('latin1') === 'TAG')
    end -= ID3V1_BYTES;
  if (end < APE_FOOTER_BYTES) return end;
  const footer = await file.read(end - APE_FOOTER_BYTES, APE_FOOTER_BYTES);
  if (footer.toString('latin1', 0, 8) !== 'APETAGEX') return end;
  const hasHeader = footer.readInt32LE(20) < 0;
  return Math.max(0, end - footer.readUInt32LE(12) - (hasHeader ? APE_FOOTER_BYTES : 0));
}
