import type { Effect } from '../define';

export const ampEffects: Effect[] = [];
