// Judges the guitar's level from the meters of the last few seconds.
import { LEVEL_CONTROLS, type Meters } from '../../../shared/features/sound';
import { clamp, SILENCE_DB } from '../../../shared/units';

/** Long enough to take a hand off the strings and reach for the button. */
const MEMORY_MS = 8000;
/** Readings just after a change of gain may have been taken with the old one. */
const GAIN_SETTLING_MS = 300;
/** Below this, the card is hearing only its own noise. */
const PLAYING_DB = -55;
const PEAK_DB = { weak: -22, aim: -10, hot: -2 };

export type Verdict = 'silent' | 'weak' | 'good' | 'hot' | 'clipping';

export interface LevelReport {
  verdict: Verdict;
  /** The input gain that puts the loudest peak where the effects expect it. */
  idealGainDb: number;
}

export class LevelCheck {
  private readings: { timeMs: number; cardPeakDb: number; clipped: boolean }[] = [];
  private gainDb: number | undefined;
  private gainChangedMs = -Infinity;

  add(meters: Pick<Meters, 'inputPeakDb' | 'inputClipped'>, gainDb: number, timeMs: number): LevelReport {
    if (gainDb !== (this.gainDb ?? gainDb)) this.gainChangedMs = timeMs;
    this.gainDb = gainDb;
    this.readings = this.readings.filter((reading) => timeMs - reading.timeMs < MEMORY_MS);
    if (timeMs - this.gainChangedMs > GAIN_SETTLING_MS) {
      this.readings.push({ timeMs, cardPeakDb: meters.inputPeakDb - gainDb, clipped: meters.inputClipped });
    }
    const cardPeakDb = Math.max(SILENCE_DB, ...this.readings.map((reading) => reading.cardPeakDb));
    const { min, max } = LEVEL_CONTROLS.inputGainDb;
    return {
      verdict: this.judge(cardPeakDb, gainDb),
      idealGainDb: clamp(Math.round(PEAK_DB.aim - cardPeakDb), min, max),
    };
  }

  private judge(cardPeakDb: number, gainDb: number): Verdict {
    if (this.readings.some(({ clipped }) => clipped)) return 'clipping';
    if (cardPeakDb < PLAYING_DB) return 'silent';
    if (cardPeakDb + gainDb < PEAK_DB.weak) return 'weak';
    return cardPeakDb + gainDb > PEAK_DB.hot ? 'hot' : 'good';
  }
}
