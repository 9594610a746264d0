import type { Effect } from '../define';
import { amp } from './amp';
import { cab } from './cab';
import { convolver } from './convolver';

export const ampEffects: Effect[] = [amp, cab, convolver];
