// npm runs this before it packs the project or installs it from git, and then the build is needed. It also runs
// it after `npm ci` or `npm install` in a checkout, which must stay quick.
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { root } from '../build/files.js';
import { runOrExit } from '../setup/project.js';

const { env } = process;
const isGlobal = env.npm_config_global === 'true';
const isFromGit = env._PACOTE_NO_PREPARE_ !== undefined;
const isOwnInstall =
  !isGlobal &&
  !['pack', 'publish'].includes(env.npm_command) &&
  relative(root, env.npm_config_local_prefix ?? '') === '';

if (isGlobal && isFromGit && env.npm_config_install_links !== 'true') {
  console.error(
    'npm would link Tonebench to a clone that it then deletes. Add --install-links to the command.',
  );
  process.exit(1);
}
if (!isOwnInstall) {
  // A fresh clone has no build tools, and a global install brings none.
  if (!existsSync(join(root, 'node_modules/esbuild'))) {
    const flags = [
      '--global=false',
      '--dry-run=false',
      '--prefix=.',
      '--include=dev',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
    ];
    runOrExit('npm', ['ci', ...flags], {
      shell: process.platform === 'win32',
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  }
  // The addon is left out, since it is compiled where it is installed.
  runOrExit(process.execPath, ['scripts/build.js', 'kernels', 'node', 'app', 'notices']);
}
