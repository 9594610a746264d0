import type { InputFile } from './input-file';
import { endOfContents } from './tags';
import { trimmed, type Track } from './track';

const STREAM_INFO_BYTES = 34;
const LAST_METADATA = 0x80;
const MAX_METADATA_BLOCKS = 4096;
/** Small, because a few bytes of silence decode to thousands of samples. */
const STRETCH_BYTES = 2 ** 13;
/** No frame is longer, so this much without sound is not FLAC. */
const MAX_FRAME_BYTES = 2 ** 21;

async function startOfFrames(file: InputFile, start: number): Promise<number> {
  let at = start;
  for (let count = 0; count < MAX_METADATA_BLOCKS; count++) {
    const header = await file.read(at, 4);
    if (header.length < 4) break;
    at += 4 + header.readUIntBE(1, 3);
    if (header[0] & LAST_METADATA && at <= file.bytes) return at;
  }
  throw file.cutOff('it ends before its audio begins');
}

/** The decoder divides by the largest code, where every other reader divides by a power of two. */
function rescale(samples: Float32Array, bits: number): void {
  const fullScale = 2 ** (bits - 1);
  for (let i = 0; i < samples.length; i++) samples[i] = Math.round(samples[i] * (fullScale - 1)) / fullScale;
}

export async function openFlac(file: InputFile, start: number): Promise<Track> {
  const framesStart = await startOfFrames(file, start + 4);
  const info = await file.read(start + 8, STREAM_INFO_BYTES);
  if (info.length < STREAM_INFO_BYTES) throw file.cutOff('it ends before its audio begins');
  // 20 bits of rate, 3 of channels, 5 of depth and 36 of length.
  const packed = info.readUInt32BE(10);
  const sampleRateHz = packed >>> 12;
  const channelCount = ((packed >> 9) & 7) + 1;
  const bits = ((packed >> 4) & 31) + 1;
  const frames = (packed & 15) * 2 ** 32 + info.readUInt32BE(14) || undefined;
  const end = await endOfContents(file);

  async function* decode(): AsyncGenerator<Float32Array[]> {
    const { FLACDecoder } = await import('@wasm-audio-decoders/flac');
    const decoder = new FLACDecoder();
    await decoder.ready;
    let framesFound = 0;
    let lastSoundAt = framesStart;
    try {
      for (let at = framesStart; at < end + STRETCH_BYTES && framesStart < end; at += STRETCH_BYTES) {
        const { channelData, samplesDecoded, errors } = await (at < end
          ? decoder.decode(await file.read(at, Math.min(STRETCH_BYTES, end - at)))
          : decoder.flush());
        const isStuck = at - lastSoundAt > MAX_FRAME_BYTES;
        if (isStuck || errors.length > 0 || (samplesDecoded > 0 && channelData.length !== channelCount))
          throw file.damaged(`it does not decode after ${(framesFound / sampleRateHz).toFixed(1)} s`);
        if (samplesDecoded === 0) continue;
        framesFound += samplesDecoded;
        lastSoundAt = at;
        for (const samples of channelData) rescale(samples, bits);
        yield channelData;
      }
    } finally {
      decoder.free();
    }
    if (frames && framesFound < frames)
      throw file.cutOffAt(framesFound / sampleRateHz, frames / sampleRateHz);
    if (framesFound === 0) throw file.silent();
  }

  return {
    sampleRateHz,
    channelCount,
    frames,
    blocks: (startFrame = 0) => trimmed(decode(), startFrame, frames),
  };
}
