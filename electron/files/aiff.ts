import { chunksOf, isPlaceholderSize, type Chunk } from './chunks';
import type { InputFile } from './input-file';
import { A_LAW, floatEncoding, integerEncoding, MU_LAW, pcmTrack, UNSIGNED_8, type Encoding } from './pcm';
import type { Track } from './track';

const COMMON_BYTES = 18;
const SOUND_HEADER_BYTES = 8;

function encodingOf(compression: string, bytes: number): Encoding | undefined {
  return new Map([
    ['none', integerEncoding(bytes, false)],
    ['twos', integerEncoding(bytes, false)],
    ['sowt', integerEncoding(bytes, true)],
    ['in24', integerEncoding(3, false)],
    ['in32', integerEncoding(4, false)],
    ['fl32', floatEncoding(4, false)],
    ['fl64', floatEncoding(8, false)],
    ['raw ', UNSIGNED_8],
    ['alaw', A_LAW],
    ['ulaw', MU_LAW],
  ]).get(compression.toLowerCase());
}

/** An 80-bit float: a biased exponent, then a mantissa with its point after the first bit. */
function readExtended(buffer: Buffer, at: number): number {
  return (buffer.readUInt32BE(at + 2) / 2 ** 31) * 2 ** (buffer.readUInt16BE(at) - 16_383);
}

export async function openAiff(file: InputFile, start: number, isAifc: boolean): Promise<Track> {
  let common: Buffer | undefined;
  let sound: Chunk | undefined;
  for await (const chunk of chunksOf(file, start, false)) {
    if (chunk.id === 'COMM') common ??= await file.read(chunk.start, Math.min(chunk.bytes, COMMON_BYTES + 4));
    else if (chunk.id === 'SSND') sound ??= chunk;
    if (common && sound) break;
  }
  if (!sound || sound.start + SOUND_HEADER_BYTES > file.bytes)
    throw file.cutOff('it ends before its audio begins');
  if (!common || common.length < COMMON_BYTES) throw file.cutOff('it does not say what format it has');

  const channelCount = common.readUInt16BE(0);
  const frames = common.readUInt32BE(2);
  const bits = common.readUInt16BE(6);
  const sampleRateHz = Math.round(readExtended(common, 8));
  if (channelCount === 0 || !(sampleRateHz > 0))
    throw file.damaged('its header gives no channels or no rate');
  const compression = (isAifc && common.toString('latin1', COMMON_BYTES)) || 'none';
  const encoding = encodingOf(compression, Math.ceil(bits / 8));
  if (!encoding)
    throw file.unreadable(
      `this AIFF file is compressed or unusual (${JSON.stringify(compression)}, ${bits} bits)`,
    );

  const dataStart = sound.start + SOUND_HEADER_BYTES + (await file.read(sound.start, 4)).readUInt32BE(0);
  const isOpenEnded = sound.bytes === 0 || (sound.bytes > file.bytes && isPlaceholderSize(sound.bytes));
  const dataBytes = isOpenEnded ? undefined : frames * channelCount * encoding.bytes;
  return pcmTrack(file, { sampleRateHz, channelCount, encoding, dataStart, dataBytes });
}
