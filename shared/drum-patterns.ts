export const DRUMS = ['kick', 'snare', 'rim', 'hat', 'openHat', 'ride'] as const;
export type Drum = (typeof DRUMS)[number];

export interface DrumPattern {
  name: string;
  beatsPerBar: number;
  /** One word a beat and one letter a step, for one bar or more: X is an accent, x a stroke, o a ghost note. */
  rows: Partial<Record<Drum, string>>;
}

export const STROKE_LEVELS: Record<string, number> = { X: 1, x: 0.65, o: 0.25, '.': 0 };

export const DRUM_PATTERNS = {
  rock: {
    name: 'Rock',
    beatsPerBar: 4,
    rows: { hat: 'Xx Xx Xx Xx', snare: '.. X. .. X.', kick: 'X. .. Xx ..' },
  },
  pop: {
    name: 'Pop',
    beatsPerBar: 4,
    rows: { hat: 'Xx Xx Xx X.', openHat: '.. .. .. .x', snare: '.. X. .. X.', kick: 'X. .x X. ..' },
  },
  funk: {
    name: 'Funk',
    beatsPerBar: 4,
    rows: {
      hat: 'Xoxo Xoxo Xoxo Xo..',
      openHat: '.... .... .... ..x.',
      snare: '.... X..o .o.. X..o',
      kick: 'X..x ..x. ..X. .x..',
    },
  },
  shuffle: {
    name: 'Shuffle',
    beatsPerBar: 4,
    rows: { hat: 'X.x X.x X.x X.x', snare: '... X.. ..o X..', kick: 'X.. ..x X.. ..x' },
  },
  'slow-blues': {
    name: 'Slow blues',
    beatsPerBar: 4,
    rows: { ride: 'Xxx Xxx Xxx Xxx', snare: '... X.. ... X..', kick: 'X.. ..x X.. ..x' },
  },
  swing: {
    name: 'Swing',
    beatsPerBar: 4,
    rows: { ride: 'x.. X.x x.. X.x', hat: '... x.. ... x..', kick: 'o.. o.. o.. o..' },
  },
  metal: {
    name: 'Metal',
    beatsPerBar: 4,
    rows: { openHat: 'X X X X', snare: '. X . X', kick: 'Xxxx xxxx Xxxx xxxx' },
  },
  punk: {
    name: 'Punk',
    beatsPerBar: 4,
    rows: { openHat: 'xx xx xx xx', snare: '.X .X .X .X', kick: 'X... Xx.. X... Xx..' },
  },
  'half-time': {
    name: 'Half time',
    beatsPerBar: 4,
    rows: { hat: 'Xx xx Xx xx', snare: '. . X .', kick: 'X. .x .. .x' },
  },
  reggae: {
    name: 'Reggae',
    beatsPerBar: 4,
    rows: { hat: 'x.o X.o x.o X.o', rim: '. . X .', kick: '. . X .' },
  },
  bossa: {
    name: 'Bossa nova',
    beatsPerBar: 4,
    rows: { hat: 'xo xo xo xo', rim: 'X. .X .. X. .. X. .X ..', kick: 'x. .o x. .o' },
  },
  waltz: { name: 'Waltz', beatsPerBar: 3, rows: { ride: 'X x x', rim: '. x x', kick: 'X . .' } },
} as const satisfies Record<string, DrumPattern>;

export type PatternId = keyof typeof DRUM_PATTERNS;
export const PATTERN_IDS = Object.keys(DRUM_PATTERNS) as PatternId[];
