import type { Effect } from '../define';
import { tremolo } from './tremolo';

export const modulationEffects: Effect[] = [tremolo];
