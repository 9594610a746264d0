import { mkdirSync, watch } from 'node:fs';

/** Editors save in several steps, and a copy takes a moment. */
const SETTLE_MS = 250;

/** Calls back once changes in a folder, or to the one file named, have settled. Returns a function that stops watching. */
export function watchFolder(folder: string, changed: () => void, fileName?: string): () => void {
  let timer: NodeJS.Timeout | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    const watcher = watch(folder, (_, name) => {
      if (fileName !== undefined && name !== fileName) return;
      clearTimeout(timer);
      timer = setTimeout(changed, SETTLE_MS);
    });
    watcher.on('error', () => watcher.close());
    return () => {
      clearTimeout(timer);
      watcher.close();
    };
  } catch {
    // On a read-only disk nothing changes.
    return () => undefined;
  }
}
