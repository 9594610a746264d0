import { styleText } from 'node:util';
import { noteName, type NoteNaming } from '../../../shared/notes';
import {
  formatCents,
  scalePlaceOf,
  strobeTurnsOf,
  TUNE_STATE_LABELS,
  type PitchReading,
  type ShownPitch,
  type TunerDisplay,
  type TuneState,
} from '../../../shared/tuner';

const SCALE_HALF_COLUMNS = 15;
const STROBE_COLUMNS = 2 * SCALE_HALF_COLUMNS + 1;
const STROBE_PERIOD_COLUMNS = 8;
/** An arrow points the way that the pitch has to go. */
const MARKS: Record<TuneState, string> = {
  'far-flat': '»',
  flat: '›',
  'in-tune': '█',
  sharp: '‹',
  'far-sharp': '«',
};
const COLOURS = {
  'far-flat': 'red',
  flat: 'yellow',
  'in-tune': 'green',
  sharp: 'yellow',
  'far-sharp': 'red',
} as const;

export function describePitch(
  note: number,
  pitch: (PitchReading & { state: TuneState }) | null,
  naming: NoteNaming,
): string {
  const name = noteName(note, naming).padEnd(5);
  if (!pitch) return `${name}  not heard`;
  const { hz, cents, state } = pitch;
  return `${name} ${hz.toFixed(2).padStart(7)} Hz ${formatCents(cents).padStart(6)} cents  ${TUNE_STATE_LABELS[state]}`;
}

function rowOf(note: number, pitch: ShownPitch | null, naming: NoteNaming, coloured: boolean): string {
  const scale = [...`${'─'.repeat(SCALE_HALF_COLUMNS)}┼${'─'.repeat(SCALE_HALF_COLUMNS)}`];
  if (pitch) scale[Math.round(SCALE_HALF_COLUMNS * (1 + scalePlaceOf(pitch.cents)))] = MARKS[pitch.state];
  const row = `${scale.join('')}  ${describePitch(note, pitch, naming)}`;
  return coloured ? styleText(pitch && !pitch.held ? COLOURS[pitch.state] : 'dim', row) : row;
}

function strobeRow(turns: number): string {
  const isLit = (column: number): boolean =>
    Math.sin(2 * Math.PI * (column / STROBE_PERIOD_COLUMNS - turns)) > 0;
  return Array.from({ length: STROBE_COLUMNS }, (_, column) => (isLit(column) ? '█' : ' ')).join('');
}

/** The display as lines of at most 76 columns. */
export function displayLines(display: TunerDisplay, naming: NoteNaming, coloured: boolean): string[] {
  if (display.kind === 'idle') return ['Play one string, or strum them all.'];
  if (display.kind === 'strum')
    return display.strings.map(({ note, pitch }) => rowOf(note, pitch, naming, coloured));
  const { pitch } = display;
  return [rowOf(pitch.note, pitch, naming, coloured), strobeRow(strobeTurnsOf(pitch))];
}

/** Rewrites the same few lines of a terminal. */
export class LiveLines {
  private height = 0;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  show(lines: readonly string[]): void {
    const back = this.height > 0 ? `\x1b[${this.height}F` : '';
    // Wrapping is off meanwhile, so that a narrow window does not add rows.
    this.stream.write(`${back}\x1b[?7l${lines.map((line) => `\x1b[2K${line}\n`).join('')}\x1b[J\x1b[?7h`);
    this.height = lines.length;
  }
}
