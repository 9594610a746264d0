import { expect, test } from 'vitest';
import { installedPath } from '../../native-audio/install-paths';
import { bundle, runNode } from '../support/process';

test('the looper, the beat, the player and the mix tap allocate nothing', async () => {
  const { stdout, stderr } = await runNode([
    await bundle(installedPath('tests/practice/count-allocation.ts')),
  ]);
  expect(stderr).toBe('');
  const allocating = Object.entries<number>(JSON.parse(stdout)).filter(([, bytes]) => bytes > 0);
  expect(allocating).toEqual([['a stage that allocates', expect.any(Number)]]);
});
