import type { Effect } from '../define';
import { cab } from './cab';
import { convolver } from './convolver';

export const ampEffects: Effect[] = [cab, convolver];
