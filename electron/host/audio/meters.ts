import type { Stream, StreamCounts } from '../../../native-audio/backends/stream';
import { COUNT } from '../../../native-audio/engine/panel';
import { TapReader } from '../../../native-audio/engine/taps';
import type { Meters } from '../../../shared/features/sound';
import { gainToDb } from '../../../shared/units';
import type { AudioEngine } from './engine';

const READ_FRAMES = 8192;
const LOAD_WINDOW_SECONDS = 0.5;

function peakOf(samples: Float32Array, frames: number, peakSoFar: number): number {
  let peak = peakSoFar;
  for (let i = 0; i < frames; i++) peak = Math.max(peak, Math.abs(samples[i]));
  return peak;
}

function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

/** Works out the meters on the host's thread, from the tap ring and the stream's counts. */
export class MeterReader {
  private readonly taps: TapReader;
  private readonly blocks = {
    dryLeft: new Float32Array(READ_FRAMES),
    dryRight: new Float32Array(READ_FRAMES),
    outLeft: new Float32Array(READ_FRAMES),
    outRight: new Float32Array(READ_FRAMES),
  };
  private seenCounts: Int32Array;
  private stream: Stream | undefined;
  private windowStart: StreamCounts | undefined;
  private loads = { load: 0, peakLoad: 0 };
  /** What to add to the running stream's own counts: those of earlier streams, less those before a reset. */
  private carried = { lateBlocks: 0, driverDropouts: 0 };

  constructor(private readonly engine: AudioEngine) {
    this.taps = new TapReader(engine.taps.buffer);
    this.seenCounts = engine.panel.counts.slice();
  }

  follow(stream: Stream | undefined): void {
    this.carried = this.dropouts();
    this.stream = stream;
    this.windowStart = undefined;
    this.loads = { load: 0, peakLoad: 0 };
  }

  resetCounts(): void {
    const { lateBlocks, driverDropouts } = this.dropouts();
    this.carried.lateBlocks -= lateBlocks;
    this.carried.driverDropouts -= driverDropouts;
  }

  /** Forgets the levels since the last reading. */
  skipToPresent(): void {
    this.taps.skipToPresent();
    this.seenCounts = this.engine.panel.counts.slice();
  }

  read(): Meters {
    const before = this.seenCounts;
    const counts = (this.seenCounts = this.engine.panel.counts.slice());
    return {
      ...this.levels(),
      inputClipped: counts[COUNT.inputClips] !== before[COUNT.inputClips],
      outputClipped: counts[COUNT.outputOvers] !== before[COUNT.outputOvers],
      ...this.measureLoad(),
      ...this.dropouts(),
      chainLatencyFrames: counts[COUNT.chainLatencyFrames],
    };
  }

  private levels(): Pick<Meters, 'inputPeakDb' | 'inputRmsDb' | 'outputPeakDb'> {
    const { dryLeft, dryRight, outLeft, outRight } = this.blocks;
    let [input, left, right, energy, total] = [0, 0, 0, 0, 0];
    for (let frames; (frames = this.taps.read(this.blocks)) > 0; total += frames) {
      input = peakOf(dryRight, frames, peakOf(dryLeft, frames, input));
      left = peakOf(outLeft, frames, left);
      right = peakOf(outRight, frames, right);
      for (let i = 0; i < frames; i++) energy += (dryLeft[i] ** 2 + dryRight[i] ** 2) / 2;
    }
    const toDb = (gain: number): number => round(gainToDb(gain), 1);
    return {
      inputPeakDb: toDb(input),
      inputRmsDb: toDb(Math.sqrt(energy / Math.max(1, total))),
      outputPeakDb: [toDb(left), toDb(right)],
    };
  }

  private measureLoad(): Pick<Meters, 'load' | 'peakLoad'> {
    if (!this.stream) return this.loads;
    const { sampleRateHz, blockFrames } = this.stream.info;
    const now = this.stream.counts();
    const start = (this.windowStart ??= now);
    const seconds = (now.processedFrames - start.processedFrames) / sampleRateHz;
    if (seconds >= LOAD_WINDOW_SECONDS) {
      this.windowStart = now;
      this.loads = {
        load: round((now.busyMicroseconds - start.busyMicroseconds) / 1e6 / seconds, 3),
        peakLoad: round((this.stream.takePeakBusyMicroseconds() / 1e6) * (sampleRateHz / blockFrames), 3),
      };
    }
    return this.loads;
  }

  private dropouts(): Pick<Meters, 'lateBlocks' | 'driverDropouts'> {
    const counts = this.stream?.counts();
    return {
      lateBlocks: this.carried.lateBlocks + (counts?.lateBlocks ?? 0),
      driverDropouts: this.carried.driverDropouts + (counts?.driverDropouts ?? 0),
    };
  }
}
