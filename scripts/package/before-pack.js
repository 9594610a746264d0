// electron-builder's hook: an installer without a fitting addon would be silent.
import { Arch } from 'electron-builder';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/files.js';

export default function beforePack({ electronPlatformName, arch }) {
  const wanted = `${electronPlatformName} ${Arch[arch]}`;
  if (wanted !== `${process.platform} ${process.arch}`) {
    throw new Error(
      `The native modules here are not for ${wanted}. Run npm run package:desktop on such a computer.`,
    );
  }
  if (!existsSync(join(root, 'out/addon/tonebench.node'))) {
    throw new Error('The audio addon is not built. "npm run build" says what is missing.');
  }
}
