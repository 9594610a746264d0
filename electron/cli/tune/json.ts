import { noteName } from '../../../shared/notes';
import type { PitchReading } from '../../../shared/tuner';

export interface PitchJson {
  note: string;
  hz: number;
  cents: number;
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

export const timeJson = (seconds: number): number => rounded(seconds, 4);

/** Always with letter names. Five decimals of a hertz are a thousandth of a cent on the lowest string. */
export function pitchJson({ note, hz, cents }: PitchReading): PitchJson {
  return { note: noteName(note), hz: rounded(hz, 5), cents: rounded(cents, 3) };
}
