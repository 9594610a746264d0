import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { installedPath } from '../../native-audio/install-paths';
import { scratchFolder } from '../support/process';
import { checkRenders, checkServes, run, runInstalled } from './installed';

const QUIET = ['--no-audit', '--no-fund', '--foreground-scripts'];
let tarball: string;

beforeAll(async () => {
  const folder = scratchFolder();
  const { stdout } = await run(['npm', 'pack', '--silent', '--pack-destination', folder], installedPath());
  tarball = join(folder, stdout.trim().split('\n').at(-1)!);
});

async function install(source: string, env = {}) {
  const folder = scratchFolder();
  const { stdout, stderr } = await run(['npm', 'install', ...QUIET, '--prefix', folder, source], folder, env);
  const addon = join(folder, 'node_modules/tonebench/out/addon/tonebench.node');
  return { command: [join(folder, 'node_modules/.bin/tonebench')], folder, addon, said: stdout + stderr };
}

test.each([
  ['the tarball', () => tarball],
  ['the last commit, by its git URL,', () => `git+file://${installedPath()}`],
])('%s installs, compiles its addon, serves and renders', async (_, source) => {
  const installed = await install(source());
  await run([process.execPath, '-e', 'require(process.argv[1])', installed.addon]);
  await checkServes(installed, '--backend', 'null');
  await checkRenders(installed);
  await runInstalled(installed, 'new-effect', 'wobble');
});

test('with no compiler it installs and says what is missing, and a rebuild mends it', async () => {
  const installed = await install(tarball, { CXX: 'no-such-compiler', CC: 'no-such-compiler' });
  expect(installed.said).toContain('the C++ compiler "no-such-compiler" is missing');
  expect((await checkServes(installed)).audio.status.message).toContain('C++ compiler');
  await checkRenders(installed);
  await run(['npm', 'rebuild', 'tonebench'], installed.folder);
  expect(existsSync(installed.addon)).toBe(true);
});
