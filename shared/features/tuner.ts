import { z } from 'zod';
import { switchField } from './fields';

export const tunerCommands = {
  'tuner.open': z.object({ on: switchField }),
};

export interface TunerProtocol {
  state: { tuner: { open: boolean } };
}
