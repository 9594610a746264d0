import type { Effect } from '../define';
import { delay } from './delay';
import { reverseDelay } from './reverse-delay';
import { tapeEcho } from './tape-echo';

export const delayEffects: Effect[] = [delay, tapeEcho, reverseDelay];
