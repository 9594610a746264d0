import type { Effect } from '../define';

export const dynamicsEffects: Effect[] = [];
