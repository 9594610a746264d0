import type { TunerMode } from '../../../shared/tuner';
import { READING_SECONDS } from './first-partial';
import { History, rmsOf, secondsOf, tailOf, type Segment } from './history';
import { Hum } from './hum';
import { NoteTracker, type NoteReading } from './note-tracker';
import { ONSET_CONTEXT_SECONDS, findOnset } from './onset';
import { findPeaks, peakNear, strongestOf, type Peak } from './peaks';
import { findPitch, type WeighedPeak } from './pitch';
import { StrumTracker, type StrumOptions, type StrumReading } from './strum-tracker';

export interface TunerOptions extends StrumOptions {
  mode: TunerMode;
}

export interface TunerFrame {
  /** Seconds of input so far: the time of the last sample that the reading used. */
  time: number;
  pluckTime: number;
  reading: NoteReading | StrumReading | null;
}

const READINGS_PER_SECOND = 40;
/** A strum costs more and changes more slowly, so it is read at every second turn. */
const TURNS_PER_STRUM_READING = 2;
const MIN_NOTE_SECONDS = 0.05;
/** A shorter window does not part the partials of six strings. */
const MIN_STRUM_SECONDS = 0.3;
const STRUM_SECONDS = 1;
const MIN_STRUM_STRINGS = 3;
/** Through a microphone a string's second partial may be its strongest. */
const OWN_PARTIALS = [1, 2];
/** A note that has been one note for this long stays so, though other strings outlast it in sympathy. */
const DECIDED_SECONDS = 0.7;
/** A peak that rang before the pluck and has not grown counts for this much, so that the new string is read. */
const RINGING_ON_WEIGHT = 0.3;
const RINGING_ON_GROWTH = 1.25;
/** When the level falls to this part of the window's, a hand has stopped the strings. */
const DAMPED_LEVEL = 0.15;
const MIN_STRUM_CLARITY = 8;

/** Push samples in, get readings out. The readings do not depend on how the input is cut into blocks. */
export class Tuner {
  private readonly history: History;
  private readonly hum = new Hum();
  private readonly hopFrames: number;
  private frames = 0;
  private onsetTime = 0;
  private notes: NoteTracker;
  private strums: StrumTracker;
  private strummed = false;
  private levelBeforeOnset = Infinity;
  private lastPeaks: readonly Peak[] = [];
  private peaksBeforeOnset: readonly Peak[] = [];

  constructor(
    private readonly sampleRateHz: number,
    private options: TunerOptions,
  ) {
    this.history = new History(sampleRateHz);
    this.hopFrames = this.history.step * Math.floor(this.history.rateHz / READINGS_PER_SECOND);
    this.notes = new NoteTracker(options.a4Hz);
    this.strums = new StrumTracker(options);
  }

  /** Strings that ring are read on with the new options. */
  configure(options: TunerOptions): void {
    this.options = options;
    this.forgetStrings();
  }

  push(samples: Float32Array): TunerFrame[] {
    const frames: TunerFrame[] = [];
    for (let at = 0; at < samples.length;) {
      const count = Math.min(samples.length - at, this.hopFrames - (this.frames % this.hopFrames));
      this.history.push(samples.subarray(at, at + count));
      at += count;
      this.frames += count;
      if (this.frames % this.hopFrames > 0) continue;
      const time = this.frames / this.sampleRateHz;
      this.watchForPluck(time);
      const onlyStrums = this.strummed || this.options.mode === 'strum';
      if (onlyStrums && this.frames % (TURNS_PER_STRUM_READING * this.hopFrames) > 0) continue;
      const age = time - this.onsetTime;
      const reading = age < MIN_NOTE_SECONDS ? null : this.read(this.history.last(age), time);
      frames.push({ time, pluckTime: this.onsetTime, reading });
    }
    return frames;
  }

  private forgetStrings(): void {
    this.notes = new NoteTracker(this.options.a4Hz);
    this.strums = new StrumTracker(this.options);
    this.strummed = false;
  }

  private watchForPluck(time: number): void {
    const hopSeconds = this.hopFrames / this.sampleRateHz;
    const onset = findOnset(this.history.last(hopSeconds + ONSET_CONTEXT_SECONDS), hopSeconds);
    if (!onset) return;
    // The strings of one strum are no old sound to each other.
    if (time - this.onsetTime > MIN_STRUM_SECONDS || this.levelBeforeOnset === Infinity) {
      this.peaksBeforeOnset = this.lastPeaks;
      this.levelBeforeOnset = onset.levelBefore;
    }
    this.onsetTime = time - onset.secondsAgo;
    this.forgetStrings();
  }

  private read(ringing: Segment, time: number): TunerFrame['reading'] {
    const { mode } = this.options;
    const recent = tailOf(ringing, READING_SECONDS);
    const seconds = secondsOf(recent);
    if (rmsOf(tailOf(recent, MIN_NOTE_SECONDS)) <= DAMPED_LEVEL * rmsOf(recent)) {
      this.lastPeaks = [];
      return null;
    }
    if (mode === 'strum' || this.strummed) return this.readStrum(ringing);

    const peaks = this.peaksOf(recent);
    const weighed = this.weigh(peaks, seconds);
    const pitch = findPitch(weighed, seconds, this.notes.heldHz);
    const note = this.notes.read(pitch, { ringing, peaks, hum: this.hum.lines, time });
    const age = secondsOf(ringing);
    if (mode === 'single' || (age > DECIDED_SECONDS && this.notes.heldHz)) return note;
    const others = this.strums.otherStrings(weighed, pitch);
    if (age < MIN_STRUM_SECONDS)
      return others.filter((peak) => this.strums.isOpenString(peak)).length > 1 ? null : note;
    if (others.length < MIN_STRUM_STRINGS - 1) return note;
    const strum = this.readStrum(ringing);
    const heard = strum?.strings.filter((string) => string !== null) ?? [];
    // A bass note has partials near most of a guitar's strings, so one string at least must be something else.
    const isOther = (hz: number): boolean =>
      others.some((peak) => OWN_PARTIALS.some((number) => Math.abs(peak.hz / number - hz) < 1 / seconds));
    this.strummed = heard.length >= MIN_STRUM_STRINGS && heard.some(({ hz }) => isOther(hz));
    return this.strummed ? strum : note;
  }

  private weigh(peaks: readonly Peak[], seconds: number): WeighedPeak[] {
    return peaks.map((peak) => {
      const before = peakNear(this.peaksBeforeOnset, peak.hz, 0.5 / seconds);
      const ringsOn = before !== undefined && peak.amplitude < RINGING_ON_GROWTH * before.amplitude;
      // The root gives a weak fundamental its say.
      return {
        ...peak,
        fresh: !ringsOn,
        weight: Math.sqrt(peak.amplitude - peak.floor) * (ringsOn ? RINGING_ON_WEIGHT : 1),
      };
    });
  }

  private peaksOf(segment: Segment): Peak[] {
    const peaks = findPeaks(segment, this.levelBeforeOnset);
    return (this.lastPeaks = this.hum.reject(peaks, segment, this.levelBeforeOnset));
  }

  private readStrum(ringing: Segment): StrumReading | null {
    const segment = tailOf(ringing, STRUM_SECONDS);
    const seconds = secondsOf(segment);
    const peaks = this.peaksOf(segment);
    if (seconds < MIN_STRUM_SECONDS || !peaks.some(({ clarity }) => clarity > MIN_STRUM_CLARITY)) return null;
    return this.strums.read({ ringing, peaks, seconds, strongest: strongestOf(peaks), hum: this.hum.lines });
  }
}
