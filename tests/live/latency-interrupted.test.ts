import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { startJack } from '../support/jack';
import { CLI, scratchFolder } from '../support/process';

test('a measurement that Ctrl-C cuts short gives no number, and fails', async () => {
  const jack = await startJack({ blockFrames: 256 });
  onTestFinished(() => jack.stop());
  const args = ['latency', '--backend', 'portaudio', '--input', 'system', '--data-dir', scratchFolder()];
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...jack.env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => {
    output.stderr += text;
    if (!child.killed && output.stderr.includes('Measuring')) child.kill('SIGINT');
  });
  const [status] = await once(child, 'close');
  expect({ status, ...output }).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/cancelled/),
  });
});
