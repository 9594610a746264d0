import envPaths from 'env-paths';
import { join, resolve } from 'node:path';

/** Where the player's files are kept. Each folder is made when something is first written to it. */
export class DataFolder {
  readonly root: string;

  constructor(folder?: string) {
    this.root = resolve(
      folder || process.env.TONEBENCH_DATA_DIR || envPaths('tonebench', { suffix: '' }).data,
    );
  }

  path(...parts: string[]): string {
    return join(this.root, ...parts);
  }
}
