import { open, type FileHandle } from 'node:fs/promises';
import { fileError } from './input-file';
import { viewOf } from './pcm';
import { WAV_TAG } from './wav';

export const WAV_BITS = ['16', '24', '32f'] as const;
export type WavBits = (typeof WAV_BITS)[number];

export interface WavFormat {
  sampleRateHz: number;
  channelCount: number;
  bits: WavBits;
}

const SAMPLE_BYTES: Record<WavBits, number> = { '16': 2, '24': 3, '32f': 4 };
const MAX_SIZE = 0xffffffff;

export function frameBytesOf({ bits, channelCount }: WavFormat): number {
  return SAMPLE_BYTES[bits] * channelCount;
}

/**
 * A header of the same length for any number of frames. It keeps room for 64-bit sizes in a JUNK chunk, and past
 * 4 GB fills them in and becomes RF64 (EBU Tech 3306).
 */
export function wavHeader(format: WavFormat, frames: number): Buffer {
  const whole = (value: number, bytes: number): Buffer => {
    const field = Buffer.alloc(8);
    field.writeBigUInt64LE(BigInt(value));
    return field.subarray(0, bytes);
  };
  const chunk = (id: string, ...fields: Buffer[]): Buffer => {
    const body = Buffer.concat(fields);
    return Buffer.concat([Buffer.from(id), whole(body.length, 4), body]);
  };
  const isFloat = format.bits === '32f';
  const frameBytes = frameBytesOf(format);
  const dataBytes = frames * frameBytes;
  const description = Buffer.concat([
    chunk(
      'fmt ',
      whole(isFloat ? WAV_TAG.float : WAV_TAG.pcm, 2),
      whole(format.channelCount, 2),
      whole(format.sampleRateHz, 4),
      whole(format.sampleRateHz * frameBytes, 4),
      whole(frameBytes, 2),
      whole(8 * SAMPLE_BYTES[format.bits], 2),
      Buffer.alloc(isFloat ? 2 : 0),
    ),
    isFloat ? chunk('fact', whole(Math.min(frames, MAX_SIZE), 4)) : Buffer.alloc(0),
  ]);
  const reserved = chunk('JUNK', Buffer.alloc(28));
  const formBytes = 'WAVE'.length + reserved.length + description.length + 8 + dataBytes;
  const isLong = formBytes >= MAX_SIZE;
  return Buffer.concat([
    Buffer.from(isLong ? 'RF64' : 'RIFF'),
    whole(isLong ? MAX_SIZE : formBytes, 4),
    Buffer.from('WAVE'),
    isLong
      ? chunk('ds64', whole(formBytes, 8), whole(dataBytes, 8), whole(frames, 8), whole(0, 4))
      : reserved,
    description,
    Buffer.from('data'),
    whole(isLong ? MAX_SIZE : dataBytes, 4),
  ]);
}

/** Interleaved samples. Integers are rounded and held within full scale, and NaN becomes silence. */
export function wavData(channels: readonly Float32Array[], bits: WavBits): Buffer {
  const sampleBytes = SAMPLE_BYTES[bits];
  const frameBytes = sampleBytes * channels.length;
  const fullScale = 2 ** (8 * sampleBytes - 1);
  const data = Buffer.allocUnsafe(channels[0].length * frameBytes);
  const view = viewOf(data);
  channels.forEach((samples, channel) => {
    for (let i = 0, at = channel * sampleBytes; i < samples.length; i++, at += frameBytes) {
      if (sampleBytes === 4) {
        view.setFloat32(at, samples[i], true);
        continue;
      }
      const code = Math.max(-fullScale, Math.min(fullScale - 1, Math.round(samples[i] * fullScale))) | 0;
      view.setInt16(at, code, true);
      if (sampleBytes === 3) view.setInt8(at + 2, code >> 16);
    }
  });
  return data;
}

/** Writes a WAV file of any length. Call one method at a time; faults are UserErrors that name the file. */
export class WavWriter {
  /** Frames so far. Raising it leaves silence, and lowering it takes frames back. */
  frames = 0;
  private readonly dataStart: number;

  private constructor(
    private readonly handle: FileHandle,
    private readonly format: WavFormat,
    private readonly name: string,
  ) {
    this.dataStart = wavHeader(format, 0).length;
  }

  static async create(path: string, format: WavFormat, name = path): Promise<WavWriter> {
    const handle = await open(path, 'w').catch((error) => Promise.reject(fileError(name, error)));
    const writer = new WavWriter(handle, format, name);
    await writer.put(wavHeader(format, 0), 0).catch(async (error) => {
      await handle.close();
      throw error;
    });
    return writer;
  }

  async write(channels: readonly Float32Array[]): Promise<void> {
    await this.put(wavData(channels, this.format.bits), this.dataEnd);
    this.frames += channels[0].length;
  }

  /** Makes the file whole as it stands, in case the program is killed. */
  updateHeader(): Promise<void> {
    return this.put(wavHeader(this.format, this.frames), 0);
  }

  /** Waits for the disk. Unlike the other methods, it may overlap them. */
  sync(): Promise<void> {
    return this.named(this.handle.datasync());
  }

  /** Leaves a whole file of `frames` frames, also after a write has failed. */
  async close(): Promise<void> {
    try {
      await this.named(this.handle.truncate(this.dataEnd));
      await this.updateHeader();
      await this.sync();
    } finally {
      await this.handle.close();
    }
  }

  private get dataEnd(): number {
    return this.dataStart + this.frames * frameBytesOf(this.format);
  }

  private async put(bytes: Buffer, position: number): Promise<void> {
    for (let done = 0; done < bytes.length;)
      done += (await this.named(this.handle.write(bytes, done, bytes.length - done, position + done)))
        .bytesWritten;
  }

  private named<T>(operation: Promise<T>): Promise<T> {
    return operation.catch((error) => Promise.reject(fileError(this.name, error)));
  }
}
