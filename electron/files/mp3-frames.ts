import type { InputFile } from './input-file';
import { id3Bytes } from './tags';

export interface Mp3Header {
  sampleRateHz: number;
  channelCount: number;
  samples: number;
  bytes: number;
  /** Where a Xing or Info tag would begin, after the side information. */
  tagOffset: number;
}

export interface Mp3Frame extends Mp3Header {
  data: Buffer;
}

const HEADER_BYTES = 4;
const MPEG1_KBPS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KBPS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_RATES_HZ = [44_100, 48_000, 32_000];
/** By the version bits: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const RATE_DIVISORS = [4, 0, 2, 1];
const STRETCH_BYTES = 2 ** 16;
/** Frames in a row that tell audio from chance, and the most room that they take. */
const RUN_FRAMES = 3;
const RUN_BYTES = RUN_FRAMES * 1441 + HEADER_BYTES;
/** More than this between frames means that the audio has ended, or never began. */
const MAX_GAP_BYTES = 2 ** 18;

/** The header of a layer III frame, if one is at `at`. */
export function mp3HeaderAt(bytes: Buffer, at: number): Mp3Header | undefined {
  if (at + HEADER_BYTES > bytes.length || bytes[at] !== 0xff || (bytes[at + 1] & 0xe6) !== 0xe2)
    return undefined;
  const divisor = RATE_DIVISORS[(bytes[at + 1] >> 3) & 3];
  const isMpeg1 = divisor === 1;
  const kbps = (isMpeg1 ? MPEG1_KBPS : MPEG2_KBPS)[bytes[at + 2] >> 4];
  const sampleRateHz = MPEG1_RATES_HZ[(bytes[at + 2] >> 2) & 3] / divisor;
  if (!kbps || !Number.isFinite(sampleRateHz)) return undefined;
  const channelCount = bytes[at + 3] >> 6 === 3 ? 1 : 2;
  const samples = isMpeg1 ? 1152 : 576;
  const padding = (bytes[at + 2] >> 1) & 1;
  const sideBytes = (isMpeg1 ? [17, 32] : [9, 17])[channelCount - 1];
  const frameBytes = Math.floor((samples * kbps * 1000) / 8 / sampleRateHz) + padding;
  return { sampleRateHz, channelCount, samples, bytes: frameBytes, tagOffset: HEADER_BYTES + sideBytes };
}

function beginsRun(bytes: Buffer, start: number): boolean {
  const rateHz = mp3HeaderAt(bytes, start)?.sampleRateHz;
  for (let count = 0, at = start; count < RUN_FRAMES && at !== bytes.length; count++) {
    const header = mp3HeaderAt(bytes, at);
    if (!header || header.sampleRateHz !== rateHz) return false;
    at += header.bytes;
  }
  return true;
}

/** The whole frames from `start` to `end` in batches, without the tags and junk between them. */
export async function* mp3Frames(file: InputFile, start: number, end: number): AsyncGenerator<Mp3Frame[]> {
  let lastFrameEnd = start;
  let isInStep = false;
  for (let position = start; position < end && position - lastFrameEnd < MAX_GAP_BYTES;) {
    const bytes = await file.read(position, Math.min(STRETCH_BYTES + RUN_BYTES, end - position));
    const frames: Mp3Frame[] = [];
    let at = 0;
    while (at < Math.min(STRETCH_BYTES, bytes.length)) {
      const header = mp3HeaderAt(bytes, at);
      isInStep =
        header !== undefined && at + header.bytes <= bytes.length && (isInStep || beginsRun(bytes, at));
      const length = header && isInStep ? header.bytes : id3Bytes(bytes, at);
      if (header && isInStep) frames.push({ ...header, data: bytes.subarray(at, at + length) });
      at += length || 1;
      if (length > 0) lastFrameEnd = position + at;
    }
    position += at;
    if (frames.length > 0) yield frames;
  }
}
