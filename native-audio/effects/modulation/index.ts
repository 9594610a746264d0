import type { Effect } from '../define';

export const modulationEffects: Effect[] = [];
