import type { Effect } from '../define';
import { gain } from './gain';

export const utilityEffects: Effect[] = [gain];
