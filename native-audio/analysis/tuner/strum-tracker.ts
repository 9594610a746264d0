import { centsBetween, centsToRatio, noteToHz } from '../../../shared/notes';
import { loudestOf, strongestOf, type Peak } from './peaks';
import type { PitchReading } from '../../../shared/tuner';
import type { Tuning } from '../../../shared/tunings';
import { clamp } from '../../../shared/units';
import { JUDGED_ABOVE_TOP_STRING, misfitOf } from './recognise';
import { isChord, type Pitch, type WeighedPeak } from './pitch';
import { REACH_CENTS, type StrumSound } from './string-search';
import { readStrum } from './strum';

export interface StrumOptions {
  a4Hz: number;
  /** With more than one, the tuner recognises which is played. */
  tunings: readonly Tuning[];
  capo: number;
}

export interface StrumReading {
  kind: 'strum';
  tuning: Tuning;
  /** The tuning's notes under the capo. */
  notes: number[];
  /** From the thickest string; null for one that is not heard. */
  strings: (PitchReading | null)[];
}

const REACH = centsToRatio(REACH_CENTS);
/** A string that was struck has a peak within 17 dB of the strongest; one that rings in sympathy seldom has. */
const STRUCK_LEVEL = 0.14;
/** Each reading moves the belief that a string sounds by this part of the way to its own evidence. */
const BELIEF_RATE = 0.25;
const MAX_EVIDENCE = 3;
/** A string is followed at the median of its last readings, once there are this many. */
const FOLLOWED_READINGS = 9;
/** Older misfits are forgotten at this rate a reading. */
const MISFIT_MEMORY = 0.95;
/** Another tuning takes over only when it fits better by this much. */
const MISFIT_MARGIN = 0.05;

/** Follows one strum from its pluck: which tuning it is in, and which strings sound. */
export class StrumTracker {
  private readonly targetsHz: number[][];
  private readonly allTargetsHz: number[];
  private readonly misfits: number[];
  private chosen = 0;
  private beliefs: (number | undefined)[] = [];
  private mostBelieved: (number | undefined)[] = [];
  private recentHz: (number[] | undefined)[] = [];

  constructor(private readonly options: StrumOptions) {
    const { tunings, capo, a4Hz } = options;
    this.targetsHz = tunings.map(({ notes }) => notes.map((note) => noteToHz(note + capo, a4Hz)));
    this.allTargetsHz = [...new Set(this.targetsHz.flat())];
    this.misfits = tunings.map(() => 0);
  }

  /** The peaks that may be other strings, newly struck, besides the one note that fits the sound best. */
  otherStrings(peaks: readonly WeighedPeak[], pitch: Pitch | undefined): WeighedPeak[] {
    const isOpenChord = pitch && isChord(pitch) && pitch.hz < Math.min(...this.allTargetsHz) / REACH;
    const own = isOpenChord || !pitch ? [] : pitch.partials.filter((partial) => partial !== undefined);
    const isNewNote = own.length > 0 && loudestOf(own).fresh;
    const least = STRUCK_LEVEL * strongestOf(peaks);
    const topHz = JUDGED_ABOVE_TOP_STRING * Math.max(...this.allTargetsHz);
    return peaks.filter(
      (peak) =>
        peak.hz < topHz && peak.amplitude > least && (peak.fresh || !isNewNote) && !own.includes(peak),
    );
  }

  isOpenString({ hz }: Peak): boolean {
    return this.allTargetsHz.some((targetHz) => hz > targetHz / REACH && hz < targetHz * REACH);
  }

  read(sound: StrumSound): StrumReading | null {
    if (this.misfits.length > 1) this.recognise(sound);
    const tuning = this.options.tunings[this.chosen];
    const targetsHz = this.targetsHz[this.chosen];
    const sought = targetsHz.map((targetHz, string) => ({ targetHz, followedHz: this.followedHz(string) }));
    const found = readStrum(sound, sought, (string, evidence) => this.isHeard(string, evidence));
    found.forEach((hz, string) => {
      if (hz !== null)
        this.recentHz[string] = [...(this.recentHz[string] ?? []), hz].slice(-FOLLOWED_READINGS);
    });
    const notes = tuning.notes.map((note) => note + this.options.capo);
    const strings = found.map((hz, string) =>
      hz === null ? null : { note: notes[string], hz, cents: centsBetween(hz, targetsHz[string]) },
    );
    return strings.some((string) => string !== null) ? { kind: 'strum', tuning, notes, strings } : null;
  }

  private followedHz(string: number): number | undefined {
    const recent = this.recentHz[string];
    return recent?.length === FOLLOWED_READINGS
      ? [...recent].sort((a, b) => a - b)[FOLLOWED_READINGS >> 1]
      : undefined;
  }

  private isHeard(string: number, evidence: number): boolean {
    const now = clamp(evidence, -MAX_EVIDENCE, MAX_EVIDENCE);
    const before = this.beliefs[string] ?? now;
    const belief = (this.beliefs[string] = before + BELIEF_RATE * (now - before));
    const most = (this.mostBelieved[string] = Math.max(belief, this.mostBelieved[string] ?? 0));
    // Upper partials die first and take evidence with them, so a string keeps its highest belief as credit.
    return belief > -most;
  }

  private recognise({ peaks, seconds }: StrumSound): void {
    const topHz = Math.max(...this.allTargetsHz);
    this.targetsHz.forEach((targetsHz, index) => {
      this.misfits[index] = MISFIT_MEMORY * this.misfits[index] + misfitOf(peaks, seconds, targetsHz, topHz);
    });
    const least = Math.min(...this.misfits);
    if (this.misfits[this.chosen] <= least + MISFIT_MARGIN) return;
    this.chosen = this.misfits.findIndex((misfit) => misfit <= least + MISFIT_MARGIN);
    this.beliefs = [];
    this.mostBelieved = [];
    this.recentHz = [];
  }
}
