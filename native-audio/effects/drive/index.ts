import type { Effect } from '../define';
import { distortion } from './distortion';
import { fuzz } from './fuzz';

export const driveEffects: Effect[] = [distortion, fuzz];
