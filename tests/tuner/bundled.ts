import { createRequire } from 'node:module';
import { installedPath } from '../../native-audio/install-paths';
import { bundle } from '../support/process';

/** Loaded by Node itself, since the test runner's module wrappers make the analysis several times slower. */
export const measures: typeof import('./measures') = createRequire(import.meta.url)(
  await bundle(installedPath('tests/tuner/measures.ts')),
);
