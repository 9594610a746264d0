import type { Effect } from '../define';
import { harmonizer } from './harmonizer';
import { octave } from './octave';
import { pitch } from './pitch';
import { string } from './string';

export const pitchEffects: Effect[] = [pitch, octave, harmonizer, string];
