import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installedPath } from '../../native-audio/install-paths';

const folder = resolve(process.env.TONEBENCH_CORPUS ?? installedPath('../shared/corpus'));

/** Tests that need the corpus skip without it, except in CI. */
export const hasCorpus = existsSync(join(folder, 'guitar/riff.wav'));
if (!hasCorpus && process.env.CI) throw new Error(`The corpus is not at ${folder}. Set TONEBENCH_CORPUS.`);

export const corpusPath = (...parts: string[]) => join(folder, ...parts);
