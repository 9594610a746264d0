import type { Effect } from '../define';
import { highpass, lowpass } from './butterworth';
import { comb } from './comb';
import { eq } from './eq';
import { fir } from './fir';
import { graphicEq } from './graphic-eq';
import { wah } from './wah';

export const filterEffects: Effect[] = [wah, eq, graphicEq, lowpass, highpass, comb, fir];
