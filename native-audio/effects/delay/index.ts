import type { Effect } from '../define';

export const delayEffects: Effect[] = [];
