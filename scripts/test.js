// `npm test`: installs what the tests need, builds, and runs them. Arguments go to vitest.
import { join } from 'node:path';
import { root } from './build/files.js';
import { installAndBuild, runOrExit } from './setup/project.js';
import { ensureSystemPackages, TEST_NEEDS } from './setup/system-packages.js';

if (!(await ensureSystemPackages(TEST_NEEDS))) console.error('The tests that need them will fail.');
installAndBuild();
runOrExit(process.execPath, [join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...process.argv.slice(2)]);
