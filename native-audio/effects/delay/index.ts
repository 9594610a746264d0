import type { Effect } from '../define';
import { delay } from './delay';

export const delayEffects: Effect[] = [delay];
