import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/files.js';

const readJson = (...parts) => JSON.parse(readFileSync(join(root, ...parts), 'utf8'));

/** Runs a program in the project's folder, and ends this process if it fails. */
export function runOrExit(program, args, options = {}) {
  const { status } = spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function checkNodeVersion() {
  const least = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) >= 0) return;
  console.error(`Tonebench needs Node.js ${least} or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

function areModulesInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(
    ([folder, { version, optional, devOptional }]) => {
      if (folder === '' || optional || devOptional) return true;
      return (
        existsSync(join(root, folder, 'package.json')) && readJson(folder, 'package.json').version === version
      );
    },
  );
}

/** Installs the locked npm packages unless they are there, and builds what is stale. */
export function installAndBuild() {
  checkNodeVersion();
  if (!areModulesInstalled()) {
    console.error('Installing the npm packages.');
    runOrExit('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], {
      shell: process.platform === 'win32',
    });
  }
  runOrExit(process.execPath, [join(root, 'scripts/build.js')]);
}
