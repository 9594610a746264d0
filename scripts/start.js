// `npm start`: installs, builds and opens the app. Arguments after `--` go to it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './build/files.js';
import { installAndBuild } from './setup/project.js';
import { BUILD_NEEDS, ensureSystemPackages } from './setup/system-packages.js';

const DOWNLOAD_LIMIT_MS = 5 * 60_000;
/** A window that fails sooner than this never opened. */
const FAILED_START_MS = 15_000;
const ELECTRON = join(root, 'node_modules/electron');
const args = process.argv.slice(2);
const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Electron's package downloads its binary on first use. */
function findElectron() {
  const pathFile = join(ELECTRON, 'path.txt');
  if (!existsSync(pathFile)) {
    console.error('Downloading Electron.');
    spawnSync(process.execPath, [join(ELECTRON, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_LIMIT_MS,
    });
  }
  const binary = existsSync(pathFile) && join(ELECTRON, 'dist', readFileSync(pathFile, 'utf8'));
  return binary && existsSync(binary) ? binary : undefined;
}

let interrupted = false;

/** Resolves with the child's exit status. Signals are passed on, so that it stops cleanly. */
async function follow(child) {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const passOn = (signal) => {
    interrupted = true;
    child.kill(signal);
  };
  for (const signal of signals) process.on(signal, passOn);
  const [status] = await once(child, 'exit').catch(() => [1]);
  for (const signal of signals) process.off(signal, passOn);
  return status ?? 1;
}

/** Ends this process once the window closes, or returns why there can be none. */
async function runWindow() {
  if (!hasDisplay) return 'There is no display';
  const electron = findElectron();
  if (!electron) return "Electron's binary is missing and could not be downloaded";
  const startMs = Date.now();
  // Editors built on Electron leave this set in their terminals.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const status = await follow(spawn(electron, [root, ...args], { stdio: 'inherit', env }));
  if (status === 0 || interrupted || Date.now() - startMs > FAILED_START_MS) process.exit(status);
  return 'Electron did not start';
}

/** `serve` runs in this process, so that it has the terminal's keys. */
async function runUnderNode() {
  process.argv = [
    process.execPath,
    'tonebench',
    'serve',
    ...args.filter((arg) => arg !== '--kiosk'),
    ...(hasDisplay ? ['--open'] : []),
  ];
  await import('../bin/tonebench.js');
}

if (!(await ensureSystemPackages(BUILD_NEEDS)))
  console.error('Without them there may be no way to the sound card.');
installAndBuild();
console.error(`${await runWindow()}, so Tonebench runs under Node and serves its page to a browser.`);
await runUnderNode();
