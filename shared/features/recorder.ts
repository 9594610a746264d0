import { z } from 'zod';
import { switchField } from './fields';

export const recorderCommands = {
  'recorder.record': z.object({ on: switchField }),
};

export interface RecorderProtocol {
  state: { recorder: { recording: boolean } };
}
