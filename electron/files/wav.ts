import { chunkAt, chunksOf, isPlaceholderSize, isWhole, type Chunk } from './chunks';
import type { InputFile } from './input-file';
import {
  A_LAW,
  floatEncoding,
  integerEncoding,
  MU_LAW,
  pcmTrack,
  UNSIGNED_8,
  viewOf,
  type Encoding,
} from './pcm';
import type { Track } from './track';

export const WAV_TAG = { pcm: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe } as const;
const PLAIN_FORMAT_BYTES = 16;
const EXTENSIBLE_FORMAT_BYTES = 40;
const SNIFF_BYTES = 2 ** 18;

/** WAV, its big-endian form RIFX, and RF64 and BW64 for more than 4 GB. */
export async function openWav(file: InputFile, start: number, littleEndian: boolean): Promise<Track> {
  let format: Buffer | undefined;
  let data: Chunk | undefined;
  let longSizes: Buffer | undefined;
  for await (const chunk of chunksOf(file, start, littleEndian)) {
    if (chunk.id === 'fmt ')
      format ??= await file.read(chunk.start, Math.min(chunk.bytes, EXTENSIBLE_FORMAT_BYTES));
    else if (chunk.id === 'ds64') longSizes = await file.read(chunk.start, 16);
    else if (chunk.id === 'data') data ??= chunk;
    if (format && data) break;
  }
  if (!data) throw file.cutOff('it ends before its audio begins');
  if (!format || format.length < PLAIN_FORMAT_BYTES) throw file.damaged('it does not say what format it has');

  const view = viewOf(format);
  let tag = view.getUint16(0, littleEndian);
  const channelCount = view.getUint16(2, littleEndian);
  const sampleRateHz = view.getUint32(4, littleEndian);
  const frameBytes = view.getUint16(12, littleEndian);
  const bits = view.getUint16(14, littleEndian);
  let validBits = bits;
  if (tag === WAV_TAG.extensible && format.length === EXTENSIBLE_FORMAT_BYTES) {
    validBits = view.getUint16(18, littleEndian);
    tag = view.getUint16(24, littleEndian);
  }
  if (channelCount === 0 || sampleRateHz === 0) throw file.damaged('its header gives no channels or no rate');

  const isPadded = tag === WAV_TAG.pcm && validBits === 24 && frameBytes === 4 * channelCount && littleEndian;
  const encoding = isPadded
    ? await paddedEncoding(file, data)
    : encodingOf(tag, Math.ceil(bits / 8), littleEndian);
  if (!encoding)
    throw file.unreadable(`this WAV file is compressed or unusual (format ${tag}, ${bits} bits)`);
  const dataBytes = await promisedBytes(file, data, longSizes, littleEndian);
  return pcmTrack(file, { sampleRateHz, channelCount, encoding, dataStart: data.start, dataBytes });
}

function encodingOf(tag: number, bytes: number, littleEndian: boolean): Encoding | undefined {
  if (tag === WAV_TAG.pcm) return bytes === 1 ? UNSIGNED_8 : integerEncoding(bytes, littleEndian);
  if (tag === WAV_TAG.float) return floatEncoding(bytes, littleEndian);
  if (tag === WAV_TAG.aLaw) return A_LAW;
  return tag === WAV_TAG.muLaw ? MU_LAW : undefined;
}

/**
 * 24 bits in 4 bytes. The standard puts them in the top three bytes, ALSA puts them in the bottom three, and
 * Cool Edit writes floats that reach 2²³. Their headers are alike, so the first stretch with sound decides.
 */
async function paddedEncoding(file: InputFile, data: Chunk): Promise<Encoding | undefined> {
  const end = Math.min(file.bytes, data.start + (data.bytes || Infinity));
  let words: number[] = [];
  for (let at = data.start; at < end && words.length === 0; at += SNIFF_BYTES) {
    const bytes = await file.read(at, Math.min(SNIFF_BYTES, end - at));
    words = Array.from({ length: bytes.length >> 2 }, (_, i) => bytes.readInt32LE(4 * i)).filter(Boolean);
  }
  if (words.every((word) => (word & 0xff) === 0)) return integerEncoding(4, true);
  if (words.every((word) => word >> 24 === 0 || word >> 24 === -1))
    return { bytes: 4, read: (view, at) => (view.getInt32(at, true) << 8) / 2 ** 31 };
  const floats = new Float32Array(Int32Array.from(words).buffer).map(Math.abs);
  return floats.every((size) => size > 2 ** -40 && size < 2 ** 27)
    ? { bytes: 4, read: (view, at) => view.getFloat32(at, true) / 2 ** 23 }
    : integerEncoding(4, true);
}

async function promisedBytes(
  file: InputFile,
  data: Chunk,
  longSizes: Buffer | undefined,
  littleEndian: boolean,
): Promise<number | undefined> {
  if (longSizes?.length === 16) {
    const bytes = Number(longSizes.readBigInt64LE(8));
    if (bytes > 0) return bytes;
  }
  const bytesFound = file.bytes - data.start;
  // A size of zero with sound after it is a recorder that died, or that wrote to a pipe.
  if (data.bytes === 0) return isWhole(file, await chunkAt(file, data.start, littleEndian)) ? 0 : undefined;
  // A plain WAV that grew past 4 GB has a size that wrapped around.
  if (bytesFound >= 2 ** 32) return undefined;
  return data.bytes > bytesFound && isPlaceholderSize(data.bytes) ? undefined : data.bytes;
}
