// npm runs this before it packs the project or installs it from git, and then the build is needed. It also runs
// it after `npm ci` or `npm install` in a checkout, which must stay quick.
import { relative } from 'node:path';
import { root } from '../build/files.js';
import { runOrExit } from '../setup/project.js';

const { npm_command: command, npm_config_local_prefix: project = '' } = process.env;
const isOwnInstall = !['pack', 'publish'].includes(command) && relative(root, project) === '';
// The addon is left out, since it is compiled where it is installed.
if (!isOwnInstall) runOrExit(process.execPath, ['scripts/build.js', 'kernels', 'node', 'app', 'notices']);
