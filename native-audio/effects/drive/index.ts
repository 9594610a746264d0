import type { Effect } from '../define';
import { bitcrusher } from './bitcrusher';
import { distortion } from './distortion';
import { fuzz } from './fuzz';
import { overdrive } from './overdrive';

export const driveEffects: Effect[] = [overdrive, distortion, fuzz, bitcrusher];
