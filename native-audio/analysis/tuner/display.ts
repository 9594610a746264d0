import {
  FAR_CENTS,
  type PitchReading,
  type ShownPitch,
  type TunerDisplay,
  type TuneState,
} from '../../../shared/tuner';
import type { Tuning } from '../../../shared/tunings';
import { clamp } from '../../../shared/units';
import type { NoteReading } from './note-tracker';
import type { TunerFrame } from './tuner';

/** A gap this short, such as a new pluck makes, is not shown. */
const GAP_SECONDS = 0.2;
export const HOLD_SECONDS = 1.5;
export const FADE_SECONDS = 1;
/** A state is left only this far past its edge. */
const HYSTERESIS_CENTS = { inTune: 0.3, far: 1 };
/** "In tune" outlasts a reading outside it for this long, unless that is clearly out. */
const IN_TUNE_PATIENCE = { seconds: 0.2, cents: 2 };

export function stateOf(cents: number, toleranceCents: number, before?: TuneState): TuneState {
  const size = Math.abs(cents);
  if (size <= toleranceCents + (before === 'in-tune' ? HYSTERESIS_CENTS.inTune : 0)) return 'in-tune';
  const [near, far] = cents < 0 ? (['flat', 'far-flat'] as const) : (['sharp', 'far-sharp'] as const);
  return size > FAR_CENTS - (before === far ? HYSTERESIS_CENTS.far : 0) ? far : near;
}

/** One string's last reading, its state and its age. */
class Meter<Reading extends PitchReading> {
  private last: { reading: Reading; state: TuneState; time: number } | undefined;
  private inTuneTime = -Infinity;

  take(reading: Reading, time: number, toleranceCents: number): void {
    const before = this.show(time)?.note === reading.note ? this.last?.state : undefined;
    let state = stateOf(reading.cents, toleranceCents, before);
    if (state === 'in-tune') this.inTuneTime = time;
    const isClose = Math.abs(reading.cents) < toleranceCents + IN_TUNE_PATIENCE.cents;
    if (before === 'in-tune' && isClose && time - this.inTuneTime < IN_TUNE_PATIENCE.seconds) state = before;
    this.last = { reading, state, time };
  }

  show(time: number): (Reading & ShownPitch) | null {
    if (!this.last) return null;
    const age = time - this.last.time;
    const strength = clamp(1 - (age - HOLD_SECONDS) / FADE_SECONDS, 0, 1);
    return strength > 0
      ? { ...this.last.reading, state: this.last.state, strength, held: age > GAP_SECONDS }
      : null;
  }
}

/** Turns readings into what a player sees: states that do not flicker, and a last reading that holds and fades. */
export class Display {
  private single = new Meter<Omit<NoteReading, 'kind'>>();
  private strum:
    { tuning: Tuning; notes: number[]; pluckTime: number; meters: Meter<PitchReading>[] } | undefined;

  constructor(public toleranceCents: number) {}

  update({ time, pluckTime, reading }: TunerFrame): TunerDisplay {
    if (reading?.kind === 'single') {
      const { note, hz, cents, phaseTurns } = reading;
      this.single.take({ note, hz, cents, phaseTurns }, time, this.toleranceCents);
      this.strum = undefined;
    } else if (reading) {
      const { tuning, notes, strings } = reading;
      const before = this.strum?.notes.join() === notes.join() ? this.strum : undefined;
      // A string that a new strum leaves out is not heard; one that dies within a strum is held.
      const meters = strings.map((string, index) =>
        before && (string || before.pluckTime === pluckTime) ? before.meters[index] : new Meter(),
      );
      strings.forEach((string, index) => string && meters[index].take(string, time, this.toleranceCents));
      this.strum = { tuning, notes, pluckTime, meters };
      this.single = new Meter();
    }
    return this.show(time);
  }

  private show(time: number): TunerDisplay {
    const pitch = this.single.show(time);
    if (pitch) return { kind: 'single', pitch };
    if (!this.strum) return { kind: 'idle' };
    const { tuning, notes, meters } = this.strum;
    const strings = notes.map((note, index) => ({ note, pitch: meters[index].show(time) }));
    return strings.some((string) => string.pitch)
      ? { kind: 'strum', tuning: tuning.id, strings }
      : { kind: 'idle' };
  }
}
