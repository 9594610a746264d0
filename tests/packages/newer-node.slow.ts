// Electron's V8 is much newer than Node 20's, and the kernels set V8's flags.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, scratchFolder } from '../support/process';
import { checkServes, pluckFile, render, run } from './installed';

test('Node 26 serves through the addon, and renders', async () => {
  const folder = scratchFolder();
  const { stdout } = await run(['npm', 'pack', '--silent', `node-linux-${process.arch}@26`], folder);
  await run(['tar', '-xzf', stdout.trim(), 'package/bin/node'], folder);
  const newer = { command: [join(folder, 'package/bin/node'), CLI] };
  expect((await checkServes(newer)).audio.status.message).not.toContain('addon');
  const samples = await render(newer, await pluckFile(), 'amp | cab | reverb');
  expect(samples.some((sample) => Math.abs(sample) > 0.01)).toBe(true);
});
