import type { Effect } from '../define';
import { chorus } from './chorus';
import { flanger } from './flanger';
import { phaser } from './phaser';
import { ringmod } from './ringmod';
import { rotary } from './rotary';
import { tremolo } from './tremolo';
import { vibe } from './vibe';
import { vibrato } from './vibrato';

export const modulationEffects: Effect[] = [chorus, flanger, phaser, vibe, vibrato, tremolo, rotary, ringmod];
