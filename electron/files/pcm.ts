import type { InputFile } from './input-file';
import type { Track } from './track';

export interface Encoding {
  bytes: number;
  /** The sample at a byte offset, with full scale at 1. */
  read(view: DataView, at: number): number;
}

export const UNSIGNED_8: Encoding = { bytes: 1, read: (view, at) => (view.getUint8(at) - 128) / 128 };

export function integerEncoding(bytes: number, littleEndian: boolean): Encoding | undefined {
  const read: Encoding['read'] | undefined = {
    1: (view: DataView, at: number) => view.getInt8(at) / 2 ** 7,
    2: (view: DataView, at: number) => view.getInt16(at, littleEndian) / 2 ** 15,
    3: littleEndian
      ? (view: DataView, at: number) => ((view.getInt8(at + 2) << 16) | view.getUint16(at, true)) / 2 ** 23
      : (view: DataView, at: number) => ((view.getInt8(at) << 16) | view.getUint16(at + 1)) / 2 ** 23,
    4: (view: DataView, at: number) => view.getInt32(at, littleEndian) / 2 ** 31,
  }[bytes];
  return read && { bytes, read };
}

export function floatEncoding(bytes: number, littleEndian: boolean): Encoding | undefined {
  if (bytes === 4) return { bytes, read: (view, at) => view.getFloat32(at, littleEndian) };
  return bytes === 8 ? { bytes, read: (view, at) => view.getFloat64(at, littleEndian) } : undefined;
}

/** G.711 codes are a sign, a 3-bit exponent and a 4-bit mantissa, with some bits inverted. */
export const MU_LAW: Encoding = {
  bytes: 1,
  read(view, at) {
    const code = ~view.getUint8(at);
    const size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
    return (code & 128 ? -size : size) / 2 ** 15;
  },
};

export const A_LAW: Encoding = {
  bytes: 1,
  read(view, at) {
    const code = view.getUint8(at) ^ 0x55;
    const exponent = (code >> 4) & 7;
    const mantissa = ((code & 15) << 4) + 8;
    const size = exponent === 0 ? mantissa : (mantissa + 256) << (exponent - 1);
    return (code & 128 ? size : -size) / 2 ** 15;
  },
};

export interface PcmLayout {
  sampleRateHz: number;
  channelCount: number;
  encoding: Encoding;
  dataStart: number;
  /** What the header promises; undefined for "up to the end of the file". */
  dataBytes: number | undefined;
}

const STRETCH_BYTES = 2 ** 17;

export function viewOf(buffer: Buffer): DataView {
  return new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
}

function deinterleave(view: DataView, { bytes, read }: Encoding, channelCount: number): Float32Array[] {
  const frameBytes = bytes * channelCount;
  return Array.from({ length: channelCount }, (_, channel) => {
    const samples = new Float32Array(view.byteLength / frameBytes);
    for (let i = 0; i < samples.length; i++) samples[i] = read(view, i * frameBytes + channel * bytes);
    return samples;
  });
}

export function pcmTrack(file: InputFile, layout: PcmLayout): Track {
  const { sampleRateHz, channelCount, encoding, dataStart, dataBytes } = layout;
  const frameBytes = encoding.bytes * channelCount;
  const framesFound = Math.max(0, Math.floor((file.bytes - dataStart) / frameBytes));
  const frames = dataBytes === undefined ? framesFound : Math.floor(dataBytes / frameBytes);
  if (frames > framesFound) throw file.cutOffAt(framesFound / sampleRateHz, frames / sampleRateHz);
  const stretchFrames = Math.ceil(STRETCH_BYTES / frameBytes);
  return {
    sampleRateHz,
    channelCount,
    frames,
    async *blocks(startFrame = 0) {
      for (let at = startFrame; at < frames; at += stretchFrames) {
        const count = Math.min(stretchFrames, frames - at);
        const data = await file.read(dataStart + at * frameBytes, count * frameBytes);
        yield deinterleave(viewOf(data), encoding, channelCount);
      }
    },
  };
}
