import { expect, test } from 'vitest';
import { installedPath } from '../../native-audio/install-paths';
import { corpusPath, hasCorpus } from '../support/corpus';
import { bundle, runNode, tonebench } from '../support/process';

const json = async (...args: string[]) => JSON.parse((await tonebench([...args, '--json'])).stdout);

test('there are at least 40 factory presets, and the first bank is the four that one footswitch steps through', async () => {
  const presets: { name: string; bank: string; description: string }[] = await json('presets', 'list');
  expect(presets.length).toBeGreaterThanOrEqual(40);
  expect(presets.filter(({ bank, description }) => bank === 'My presets' || description === '')).toEqual([]);
  expect(presets.filter(({ bank }) => bank === presets[0].bank).map(({ name }) => name)).toEqual([
    'Clean',
    'Echo',
    'Reverb',
    'Chipmunk',
  ]);
  expect((await json('presets', 'show', 'echo')).pedals).toMatchObject([
    { effect: 'delay', values: { time: 130, feedback: 0.3, mix: 0.35 } },
  ]);
  const [{ values }] = (await json('presets', 'show', 'chipmunk')).pedals;
  expect([2 ** (values.semitones / 12), values.mix]).toEqual([expect.closeTo(1.35, 4), 0.9]);
});

test.skipIf(!hasCorpus)(
  'on the real riff, all lie within 3 dB of each other, and none passes full scale',
  async () => {
    const { stdout, stderr } = await runNode([
      await bundle(installedPath('tests/host/factory-levels.ts')),
      corpusPath('guitar/riff.wav'),
    ]);
    expect(stderr).toBe('');
    const levels: Record<string, number>[] = JSON.parse(stdout);
    for (const measure of ['RMS', 'K-weighted']) {
      const dbs = levels.map((level) => level[measure]);
      expect(Math.max(...dbs) - Math.min(...dbs), measure).toBeLessThan(3);
    }
    expect(levels.filter(({ peak }) => peak > 1)).toEqual([]);
  },
);
