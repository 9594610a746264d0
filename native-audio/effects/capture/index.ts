import type { Effect } from '../define';
import { nam } from './nam';

export const captureEffects: Effect[] = [nam];
