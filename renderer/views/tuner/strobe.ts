import { centsToRatio } from '../../../shared/notes';
import { STROBE_HZ, strobeTurnsOf, type ShownNote } from '../../../shared/tuner';

/** How soon the picture closes on a measured phase. It hides the jitter of the network. */
const CLOSING_SECONDS = 0.06;
/** With no news for this long, the strobe stops. */
const MAX_COAST_SECONDS = 0.25;

/** Carries the measured phase, which comes forty times a second, to every frame of the screen. */
export class StrobePhase {
  turns = 0;
  turnsPerSecond = 0;
  private last: { pitch: ShownNote; pluckTime: number; seconds: number } | undefined;
  private offsetTurns = 0;
  private frameSeconds = 0;

  take(pitch: ShownNote, pluckTime: number, seconds: number): void {
    const { last } = this;
    if (last?.pitch.phaseTurns === pitch.phaseTurns) return;
    const goesOn =
      last?.pluckTime === pluckTime &&
      last.pitch.note === pitch.note &&
      seconds - last.seconds < MAX_COAST_SECONDS;
    if (!goesOn) this.offsetTurns = this.turns - strobeTurnsOf(pitch);
    this.last = { pitch, pluckTime, seconds };
  }

  advance(seconds: number): void {
    const elapsed = Math.min(MAX_COAST_SECONDS, seconds - this.frameSeconds);
    this.frameSeconds = seconds;
    this.turnsPerSecond = 0;
    if (!this.last || seconds - this.last.seconds > MAX_COAST_SECONDS) return;
    const { pitch } = this.last;
    this.turnsPerSecond = STROBE_HZ * (centsToRatio(pitch.cents) - 1);
    const measured =
      this.offsetTurns + strobeTurnsOf(pitch) + this.turnsPerSecond * (seconds - this.last.seconds);
    this.turns += this.turnsPerSecond * elapsed;
    this.turns += (measured - this.turns) * (1 - Math.exp(-elapsed / CLOSING_SECONDS));
  }
}
