import type { Effect } from '../define';

export const filterEffects: Effect[] = [];
