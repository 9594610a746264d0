import type { Effect } from '../define';

export const driveEffects: Effect[] = [];
