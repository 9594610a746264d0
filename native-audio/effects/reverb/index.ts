import type { Effect } from '../define';
import { room } from './room';

export const reverbEffects: Effect[] = [room];
