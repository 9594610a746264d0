// Notes are MIDI numbers in equal temperament: 60 is middle C (C4), and 69 is A4.

export const A4_HZ = { min: 415, max: 466, default: 440 } as const;
const A4_NOTE = 69;

export const NOTE_NAMINGS = ['letters', 'solfege'] as const;
export type NoteNaming = (typeof NOTE_NAMINGS)[number];

const NATURALS: Record<NoteNaming, readonly string[]> = {
  letters: ['C', 'D', 'E', 'F', 'G', 'A', 'B'],
  solfege: ['Do', 'Re', 'Mi', 'Fa', 'Sol', 'La', 'Si'],
};
const NATURAL_SEMITONES = [0, 2, 4, 5, 7, 9, 11];

export function noteToHz(note: number, a4Hz: number = A4_HZ.default): number {
  return a4Hz * 2 ** ((note - A4_NOTE) / 12);
}

/** With a fraction: round it for the nearest note. */
export function hzToNote(hz: number, a4Hz: number = A4_HZ.default): number {
  return A4_NOTE + 12 * Math.log2(hz / a4Hz);
}

export function centsBetween(hz: number, referenceHz: number): number {
  return 1200 * Math.log2(hz / referenceHz);
}

export function centsToRatio(cents: number): number {
  return Math.exp((Math.LN2 * cents) / 1200);
}

export interface NoteSpelling {
  natural: string;
  sharp: boolean;
  octave: number;
}

export function spellNote(note: number, naming: NoteNaming = 'letters'): NoteSpelling {
  const octave = Math.floor(note / 12);
  const semitone = note - 12 * octave;
  const degree = NATURAL_SEMITONES.findLastIndex((natural) => natural <= semitone);
  return {
    natural: NATURALS[naming][degree],
    sharp: semitone > NATURAL_SEMITONES[degree],
    octave: octave - 1,
  };
}

/** As in "E2", "F#3" or "Sol3". */
export function noteName(note: number, naming: NoteNaming = 'letters'): string {
  const { natural, sharp, octave } = spellNote(note, naming);
  return `${natural}${sharp ? '#' : ''}${octave}`;
}

/** Reads a name in either naming and any letter case, with a sharp (# or ♯) or a flat (b or ♭). */
export function parseNote(text: string): number | undefined {
  const match = /^(do|re|mi|fa|sol|la|si|[a-g])([#♯b♭]?)(\d)$/u.exec(text.trim().toLowerCase());
  if (!match) return undefined;
  const [, natural, accidental, octave] = match;
  const names = natural.length === 1 ? NATURALS.letters : NATURALS.solfege;
  const semitone = NATURAL_SEMITONES[names.findIndex((name) => name.toLowerCase() === natural)];
  const shift = accidental === '' ? 0 : '#♯'.includes(accidental) ? 1 : -1;
  return 12 * (Number(octave) + 1) + semitone + shift;
}
