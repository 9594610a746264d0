// Messages for the player, and the settings as a whole.
import { z } from 'zod';
import { noFields } from './fields';

export const appCommands = {
  'notice.dismiss': z.object({ notice: z.int() }),
  /** Puts every setting back to its default, and keeps a copy of the old file. Presets and takes stay. */
  'settings.restoreDefaults': noFields,
};

export interface Notice {
  id: number;
  level: 'info' | 'warning' | 'error';
  text: string;
}

export interface AppProtocol {
  state: { app: { version: string; dataFolder: string }; notices: Notice[] };
}
