/** `dry` is the input after its gain, `wet` the chain's output, and `out` what goes to the card. */
export const TAP_CHANNELS = ['dryLeft', 'dryRight', 'wetLeft', 'wetRight', 'outLeft', 'outRight'] as const;
export type TapChannel = (typeof TAP_CHANNELS)[number];

/** 5.5 s at 48 kHz, and 1.4 s at 192 kHz. */
export const TAP_FRAMES = 1 << 18;
/** Frames are counted modulo 2^30, so that a count is never boxed. */
export const FRAME_MASK = (1 << 30) - 1;

const INDEX_MASK = TAP_FRAMES - 1;
/** The stretch that the writer may be overwriting while a reader copies. */
const MARGIN_FRAMES = TAP_FRAMES / 4;
const HEADER_BYTES = 64;
const WRITTEN = 0;
const SAMPLE_RATE = 1;

/** The recent past of the live signals in shared memory. The audio thread writes, and never waits for a reader. */
export class TapRing {
  readonly channels: Record<TapChannel, Float32Array>;
  private readonly header: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(HEADER_BYTES + 4 * TAP_CHANNELS.length * TAP_FRAMES)) {
    this.header = new Int32Array(buffer, 0, 2);
    this.channels = Object.fromEntries(
      TAP_CHANNELS.map((name, index) => [
        name,
        new Float32Array(buffer, HEADER_BYTES + 4 * index * TAP_FRAMES, TAP_FRAMES),
      ]),
    ) as Record<TapChannel, Float32Array>;
  }

  /** The number of the next frame to be written. */
  get frame(): number {
    return Atomics.load(this.header, WRITTEN);
  }

  /** Of the latest frames; 0 before the first stream. */
  get sampleRateHz(): number {
    return Atomics.load(this.header, SAMPLE_RATE);
  }

  set sampleRateHz(rateHz: number) {
    Atomics.store(this.header, SAMPLE_RATE, rateHz);
  }

  write(channel: Float32Array, samples: Float32Array, frames: number): void {
    const start = this.header[WRITTEN];
    for (let i = 0; i < frames; i++) channel[(start + i) & INDEX_MASK] = samples[i];
  }

  /** Shows readers the frames just written to every channel. */
  publish(frames: number): void {
    Atomics.store(this.header, WRITTEN, (this.header[WRITTEN] + frames) & FRAME_MASK);
  }
}

/** One reader's place in a tap ring, on any thread. It starts at the present. */
export class TapReader {
  readonly ring: TapRing;
  /** The number of the next frame to be read. */
  frame: number;
  /** Frames that were skipped because this reader fell behind. */
  lostFrames = 0;

  constructor(buffer: SharedArrayBuffer) {
    this.ring = new TapRing(buffer);
    this.frame = this.ring.frame;
  }

  /** Copies the new frames of the given channels, as many as fit, and returns how many. */
  read(into: Partial<Record<TapChannel, Float32Array>>): number {
    const wanted = Object.entries(into) as [TapChannel, Float32Array][];
    const behind = (this.ring.frame - this.frame) & FRAME_MASK;
    const lost = Math.max(0, behind - (TAP_FRAMES - MARGIN_FRAMES));
    const frames = Math.min(behind - lost, ...wanted.map(([, samples]) => samples.length));
    const start = this.frame + lost;
    for (const [name, samples] of wanted) {
      const channel = this.ring.channels[name];
      for (let i = 0; i < frames; i++) samples[i] = channel[(start + i) & INDEX_MASK];
    }
    this.lostFrames += lost;
    this.frame = (start + frames) & FRAME_MASK;
    return frames;
  }

  /** Forgets what has not been read. */
  skipToPresent(): void {
    this.frame = this.ring.frame;
  }
}
