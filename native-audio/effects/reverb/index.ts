import type { Effect } from '../define';
import { freeze } from './freeze';
import { reverb } from './reverb';
import { room } from './room';
import { shimmer } from './shimmer';
import { spring } from './spring';

export const reverbEffects: Effect[] = [room, reverb, spring, shimmer, freeze];
