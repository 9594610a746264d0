import type { Effect } from '../define';
import { compressor } from './compressor';
import { gate } from './gate';
import { limiter } from './limiter';
import { swell } from './swell';

export const dynamicsEffects: Effect[] = [gate, compressor, swell, limiter];
