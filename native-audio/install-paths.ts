import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

const root = findRoot();

/** A file that ships with the program, whether it runs from source, from a bundle or from an asar archive. */
export function installedPath(...parts: string[]): string {
  return join(root, ...parts);
}

/** A built file that must be a real file, and so lies beside an asar archive: a worker, a kernel or the addon. */
export function unpackedPath(...parts: string[]): string {
  return join(root.replace(/app\.asar$/, 'app.asar.unpacked'), 'out', ...parts);
}

/** The bundle of `NAME.worker.ts`. */
export function workerPath(name: string): string {
  return unpackedPath('node', `${name}.worker.js`);
}
