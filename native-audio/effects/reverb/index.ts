import type { Effect } from '../define';

export const reverbEffects: Effect[] = [];
