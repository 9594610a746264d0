import type { Effect } from '../define';
import { highpass, lowpass } from './butterworth';

export const filterEffects: Effect[] = [lowpass, highpass];
