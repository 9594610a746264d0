import { join } from 'node:path';
import { filesUnder, isFresh, root } from './files.js';

const CONFIG = join(root, 'electron.vite.config.ts');

/** Builds the page into out/renderer and Electron's shell into out/main. */
export async function build() {
  const inputs = (...folders) => [CONFIG, join(root, 'package-lock.json'), ...folders.flatMap(filesUnder)];
  if (
    isFresh(join(root, 'out/renderer/index.html'), inputs('renderer', 'shared')) &&
    isFresh(join(root, 'out/main/main.js'), inputs('electron', 'native-audio', 'shared'))
  ) {
    return;
  }
  const electronVite = await import('electron-vite');
  await electronVite.build({ configFile: CONFIG, logLevel: 'warn', ignoreConfigWarning: true });
}
