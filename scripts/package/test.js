// `npm run test:packages`: the slow proofs, which install each package in a scratch folder. Arguments go to vitest.
import { join } from 'node:path';
import { root } from '../build/files.js';
import { installAndBuild, runOrExit } from '../setup/project.js';
import { ensureSystemPackages, PACKAGE_TEST_NEEDS } from '../setup/system-packages.js';

if (!(await ensureSystemPackages(PACKAGE_TEST_NEEDS))) console.error('The tests that need them will fail.');
installAndBuild();
const config = ['--config', 'tests/packages/vitest.config.ts'];
runOrExit(process.execPath, [
  join(root, 'node_modules/vitest/vitest.mjs'),
  'run',
  ...config,
  ...process.argv.slice(2),
]);
