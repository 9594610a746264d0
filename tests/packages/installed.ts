// What every installed copy of Tonebench must do.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { connect, until } from '../support/app';
import { CLI, scratchFolder } from '../support/process';

export interface Installed {
  /** The program, and the arguments before Tonebench's own. */
  command: string[];
  env?: Record<string, string>;
}

export const CHECKOUT: Installed = { command: [process.execPath, CLI] };

/** As from a player's terminal: without what `npm run` has put in the environment. */
const cleanEnv = () => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_[a-z]|INIT_CWD$)/.test(name) || /registry|proxy|cafile/.test(name),
    ),
  ),
  TONEBENCH_DATA_DIR: scratchFolder(),
});

/** Rejects if the program fails. */
export function run([program, ...args]: string[], cwd = scratchFolder(), env = {}) {
  return promisify(execFile)(program, args, { cwd, env: { ...cleanEnv(), ...env }, maxBuffer: 2 ** 26 });
}

export const runInstalled = ({ command, env }: Installed, ...args: string[]) =>
  run([...command, ...args], undefined, env);

/** Runs `serve` until its page, its presets and its sound have been seen, and returns its state. */
export async function checkServes({ command: [program, ...args], env }: Installed, ...flags: string[]) {
  const child = spawn(
    program,
    [...args, 'serve', '--port', '0', '--no-warm-up', '--input', 'demo', ...flags],
    {
      cwd: scratchFolder(),
      env: { ...cleanEnv(), ...env },
    },
  );
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  try {
    const url = await until(() => {
      if (child.exitCode !== null) throw new Error(`serve ended: ${output}`);
      return /http:\/\/127\S+(?=\n)/.exec(output)?.[0];
    }, 600);
    const script = /src="(\S+\.js)"/.exec(await (await fetch(url)).text())![1];
    expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript');
    const { state, feeds, send } = await connect(url);
    expect(state.banks[0].presets.length).toBeGreaterThan(0);
    await send({ type: 'feeds.subscribe', feeds: ['meters'] });
    await until(() => feeds.meters?.some(({ outputPeakDb }) => outputPeakDb[0] > -60), 300);
    child.kill();
    expect((await closed)[0]).toBe(0);
    return state;
  } finally {
    child.kill('SIGKILL');
  }
}

/** The samples of `render`'s float WAV. */
export async function render(installed: Installed, input: string, chain: string) {
  const output = join(scratchFolder(), 'out.wav');
  await runInstalled(installed, 'render', input, output, '--chain', chain, '--tail', '0');
  const bytes = readFileSync(output);
  return new Float32Array(Uint8Array.from(bytes.subarray(bytes.indexOf('data') + 8)).buffer);
}

/** A second of a plucked A, made by SoX. */
export async function pluckFile() {
  const path = join(scratchFolder(), 'pluck.wav');
  await run(['sox', '-R', '-n', '-r', '48000', '-b', '24', path, 'synth', '1', 'pluck', 'A2', 'gain', '-12']);
  return path;
}

export async function checkRenders(installed: Installed) {
  const input = await pluckFile();
  const [there, here] = await Promise.all(
    [installed, CHECKOUT].map((copy) => render(copy, input, 'amp | delay')),
  );
  expect(here.some((sample) => Math.abs(sample) > 0.01)).toBe(true);
  expect(Buffer.from(there.buffer).equals(Buffer.from(here.buffer))).toBe(true);
}
