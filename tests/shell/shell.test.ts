import { fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { installedPath } from '../../native-audio/install-paths';
import { connect, until } from '../support/app';
import { scratchFolder } from '../support/process';

const moduleOf = (source: string) => `data:text/javascript,${encodeURIComponent(source)}`;
const FAKE = new URL('fake-electron.js', import.meta.url).href;
const HOOK = moduleOf(
  `export const resolve = (name, _, next) => next(name === 'electron' ? '${FAKE}' : name);`,
);
const REGISTER = moduleOf(`import { register } from 'node:module'; register(${JSON.stringify(HOOK)});`);

function startShell(dataDir: string, args: string[] = [], env = {}) {
  const flags = [
    '--data-dir',
    dataDir,
    '--backend=null',
    '--port=0',
    '--no-warm-up',
    '--no-sandbox',
    ...args,
  ];
  const child = fork(installedPath('out/main/main.js'), flags, {
    execArgv: ['--import', REGISTER],
    env: { ...process.env, ...env },
    silent: true,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const calls: Record<string, unknown[]> = {};
  let output = '';
  child.on('message', ({ name, args }: { name: string; args?: unknown[] }) =>
    (calls[name] ??= []).push(...(args ?? [])),
  );
  for (const stream of [child.stdout!, child.stderr!]) stream.on('data', (text) => (output += text));
  const status = once(child, 'close').then(([code]) => code);
  const act = (...message: unknown[]) => child.send(message);
  const url = () =>
    until(() => {
      if (child.exitCode !== null) throw new Error(`The shell ended: ${output}`);
      return calls.load?.[0] as string;
    });
  return {
    calls,
    status,
    act,
    url,
    output: () => output,
    close: () => (act('emit', 'window-all-closed'), status),
  };
}

test('it opens a confined window on a playing host, and saves as it closes', async () => {
  const dataDir = scratchFolder();
  const first = startShell(dataDir);
  const url = await first.url();
  expect(await (await fetch(url)).text()).toContain('Tonebench');
  expect(first.calls).toMatchObject({
    window: [{ webPreferences: { contextIsolation: true, sandbox: true, nodeIntegration: false } }],
    newWindow: [{ action: 'deny' }],
    permission: [false, false],
    stayAwake: ['prevent-display-sleep'],
  });
  for (const to of [url, url.replace('/?', '0/?'), 'file:///dropped.wav']) first.act('navigate', to);
  first.act('emit', 'second-instance');
  const { send } = await connect(url);
  await send({ type: 'levels.mute', on: true });
  await until(() => first.calls.maySleep && first.calls.show);
  expect(first.calls.blocked).toEqual([false, true, true]);
  const bounds = { x: 30, y: 40, width: 900, height: 700 };
  first.act('move', bounds);
  expect(await first.close()).toBe(0);

  const second = startShell(dataDir);
  await second.url();
  expect(second.calls.window).toMatchObject([bounds]);
  second.act('move', { ...bounds, x: 3000 });
  await second.close();

  const kiosk = startShell(dataDir, ['--kiosk']);
  expect(await kiosk.url()).toMatch(/#stage$/);
  expect(kiosk.calls).toMatchObject({ window: [{ kiosk: true, width: 900 }], menu: [null] });
  expect(kiosk.calls.window[0]).not.toHaveProperty('x');
});

test.each([
  [['--frames', '1'], 'whole number from 8'],
  [['--chain', 'fuzzz'], 'fuzzz'],
])('%s ends in a dialog', async (args, message) => {
  const shell = startShell(scratchFolder(), args);
  expect(await shell.status).toBe(1);
  expect(shell.calls.dialog[1]).toContain(message);
});

test('a data folder that cannot be made ends in a dialog', async () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  const shell = startShell(file);
  expect(await shell.status).toBe(1);
  expect(shell.calls.dialog[1]).toContain(file);
});

test('a second instance and --help start nothing', async () => {
  const shells = [
    startShell(scratchFolder(), [], { IS_SECOND: '1' }),
    startShell(scratchFolder(), ['--help']),
  ];
  for (const shell of shells) expect([await shell.status, shell.calls.window]).toEqual([0, undefined]);
  expect(shells[1].output()).toContain('--kiosk');
});
