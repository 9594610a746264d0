// Audio files in and out through ffmpeg, so that tests do not lean on the reader and writer under test.
import { execFileSync } from 'node:child_process';

export function decode(path: string) {
  const entries = ['-select_streams', 'a:0', '-show_entries', 'stream=sample_rate,channels', '-of', 'json'];
  const [stream] = JSON.parse(execFileSync('ffprobe', ['-v', 'error', ...entries, path]).toString()).streams;
  const bytes = execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-f', 'f32le', '-'], {
    maxBuffer: 2 ** 30,
  });
  const samples = new Float32Array(new Uint8Array(bytes).buffer);
  const channels: Float32Array[] = Array.from({ length: stream.channels }, (_, channel) =>
    new Float32Array(samples.length / stream.channels).map((_, i) => samples[i * stream.channels + channel]),
  );
  return { sampleRateHz: Number(stream.sample_rate), channels };
}

export function encode(path: string, channels: Float32Array[], sampleRateHz: number, codec = 'pcm_f32le') {
  const count = channels.length;
  const samples = new Float32Array(channels[0].length * count).map(
    (_, i) => channels[i % count][Math.floor(i / count)],
  );
  const format = ['-f', 'f32le', '-ar', String(sampleRateHz), '-ac', String(count)];
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...format, '-i', '-', '-c:a', codec, path], {
    input: Buffer.from(samples.buffer),
  });
}
