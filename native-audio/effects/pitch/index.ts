import type { Effect } from '../define';

export const pitchEffects: Effect[] = [];
