// `npm run package:pi [-- --fast]`: the pedal's arm64 .deb, into dist/. `--fast` compresses less.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build as buildAddon } from '../build/addon.js';
import { root } from '../build/files.js';
import { installAndBuild } from '../setup/project.js';
import { ensureSystemPackages, PI_NEEDS } from '../setup/system-packages.js';
import { addProgram, addSystemFiles, writeControl } from './pi-tree.js';

try {
  if (!(await ensureSystemPackages(PI_NEEDS))) process.exit(1);
  installAndBuild();
  const addon = await buildAddon({ arch: 'arm64' });
  if (!addon) throw new Error('A pedal cannot do without the audio addon.');

  const tree = join(root, 'dist/pi-tree');
  rmSync(tree, { recursive: true, force: true });
  mkdirSync(tree, { recursive: true });
  addProgram(tree, addon);
  addSystemFiles(tree);
  const deb = join(root, 'dist', writeControl(tree));
  const compression = process.argv.includes('--fast') ? ['-Zgzip', '-z1'] : ['-Zxz'];
  execFileSync('dpkg-deb', ['--root-owner-group', ...compression, '--build', tree, deb]);
  rmSync(tree, { recursive: true });
  console.log(deb);
} catch (error) {
  console.error(`The package was not built. ${error.message}`);
  process.exitCode = 1;
}
