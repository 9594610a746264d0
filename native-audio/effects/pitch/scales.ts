export const KEYS = ['C', 'Db', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'] as const;

/** Semitones above the key note. */
export const SCALES = {
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  phrygian: [0, 1, 3, 5, 7, 8, 10],
  lydian: [0, 2, 4, 6, 7, 9, 11],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  'harmonic-minor': [0, 2, 3, 5, 7, 8, 11],
  'melodic-minor': [0, 2, 3, 5, 7, 9, 11],
};

/** Steps along the scale. */
export const INTERVALS = {
  'octave-down': -7,
  'sixth-down': -5,
  'fifth-down': -4,
  'fourth-down': -3,
  'third-down': -2,
  'second-up': 1,
  'third-up': 2,
  'fourth-up': 3,
  'fifth-up': 4,
  'sixth-up': 5,
  'seventh-up': 6,
  'octave-up': 7,
};

/** The shift that takes a note `steps` along a scale. A note outside it moves like the scale's note below it. */
export function semitonesAlong(scale: readonly number[], semitonesAboveKey: number, steps: number): number {
  const pitchClass = ((semitonesAboveKey % 12) + 12) % 12;
  let degree = scale.length - 1;
  while (scale[degree] > pitchClass) degree--;
  // Counted from an octave below, to stay positive.
  const target = degree + steps + scale.length;
  return scale[target % scale.length] + 12 * ((target / scale.length) | 0) - 12 - scale[degree];
}
