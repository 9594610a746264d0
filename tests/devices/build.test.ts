import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installedPath } from '../../native-audio/install-paths';
import { runNode, scratchFolder } from '../support/process';

function build(options: object, env = {}) {
  const script = `await (await import(process.argv[1])).build(${JSON.stringify(options)})`;
  return runNode(['--input-type=module', '-e', script, installedPath('scripts/build/addon.js')], env);
}

test.each([
  ['no-such-compiler', 'the C++ compiler "no-such-compiler" is missing'],
  ['g++ -nostdinc', 'apt install portaudio19-dev'],
])('with CXX=%s the build goes on, and says what is missing', async (CXX, message) => {
  const folder = scratchFolder();
  const { status, stderr } = await build({ folder }, { CXX });
  expect(status).toBe(0);
  expect(stderr).toContain(message);
  expect(readdirSync(folder)).toEqual([]);
});

const canCross = process.arch === 'x64' && spawnSync('aarch64-linux-gnu-g++', ['--version']).status === 0;

test.runIf(canCross)('cross-compiles for arm64, and only once', async () => {
  const folder = scratchFolder();
  const addon = join(folder, 'tonebench.node');
  expect(await build({ folder, arch: 'arm64' }, { CXX: '' })).toMatchObject({ status: 0, stderr: '' });
  const elf = spawnSync('readelf', ['-h', '-d', addon], { encoding: 'utf8' }).stdout;
  expect(elf).toContain('AArch64');
  expect(elf).toContain('[libportaudio.so.2]');
  const { mtimeMs } = statSync(addon);
  await build({ folder, arch: 'arm64' }, { CXX: '' });
  expect(statSync(addon).mtimeMs).toBe(mtimeMs);
});
