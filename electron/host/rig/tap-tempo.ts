import { TEMPO_BPM } from '../../../shared/tempo';

const MAX_TAPS = 5;
const LONGEST_BEAT_MS = 60_000 / TEMPO_BPM.min;
const SHORTEST_BEAT_MS = 60_000 / TEMPO_BPM.max;
/** A beat this far from the ones before starts a new tempo. */
const NEW_TEMPO_RATIO = 1.35;

/** Averages the last few taps. */
export class TapTempo {
  private tapsMs: number[] = [];

  /** The tempo so far; nothing after a first tap, or a switch's bounce. */
  tap(nowMs: number): number | undefined {
    const beatMs = nowMs - (this.tapsMs.at(-1) ?? -Infinity);
    if (beatMs < SHORTEST_BEAT_MS / 2) return undefined;
    const ratio = beatMs / this.meanBeatMs();
    if (beatMs > LONGEST_BEAT_MS) this.tapsMs = [];
    else if (Math.max(ratio, 1 / ratio) > NEW_TEMPO_RATIO) this.tapsMs = this.tapsMs.slice(-1);
    this.tapsMs = [...this.tapsMs, nowMs].slice(-MAX_TAPS);
    if (this.tapsMs.length < 2) return undefined;
    return Math.min(TEMPO_BPM.max, Math.round(600_000 / this.meanBeatMs()) / 10);
  }

  private meanBeatMs(): number {
    const { tapsMs } = this;
    return (tapsMs[tapsMs.length - 1] - tapsMs[0]) / (tapsMs.length - 1);
  }
}
