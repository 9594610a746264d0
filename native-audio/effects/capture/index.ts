import type { Effect } from '../define';

export const captureEffects: Effect[] = [];
