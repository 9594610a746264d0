import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { displayLines } from '../../electron/cli/tune/terminal';
import { installedPath } from '../../native-audio/install-paths';
import { encode } from '../support/ffmpeg';
import { scratchFolder, tonebench } from '../support/process';
import { sine } from '../support/signals';
import { EVERY_STATE, fileOf, steadyStrings } from './takes';

async function tune(...args: string[]) {
  const { status, stdout, stderr } = await tonebench(['tune', ...args, '--json']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const pitch = (note: string, cents: number) => ({
  note,
  hz: expect.any(Number),
  cents: expect.closeTo(cents, 0),
});

test('a file gives the readings that a player would have seen, and silence gives none', async () => {
  const dataDir = scratchFolder();
  const result = await tune(fileOf(steadyStrings([], 0.5), steadyStrings([44.9], 1)), '--data-dir', dataDir);
  expect(Object.keys(result)).toEqual(['readings']);
  expect(result.readings[0].time).toBeGreaterThan(0.6);
  expect(result.readings.length).toBeGreaterThan(15);
  expect(result.readings.at(-1)).toEqual({
    time: 1.5,
    note: 'A2',
    hz: expect.closeTo(109.366, 2),
    cents: expect.closeTo(-10, 2),
  });
  expect(readdirSync(dataDir)).toEqual([]);
});

test('--poly gives every string, and null for a muted one', async () => {
  const { readings, ...rest } = await tune(fileOf(steadyStrings(EVERY_STATE, 1.5)), '--poly');
  expect(rest).toEqual({ tuning: 'standard', capo: 0 });
  expect(readings.at(-1)).toEqual({
    time: 1.5,
    strings: [pitch('E2', -40), pitch('A2', -8), pitch('D3', 0), null, pitch('B3', 12), pitch('E4', 30)],
  });
});

test('auto names the tuning under a capo and another A4, and a reading in a second tuning names its own', async () => {
  const [dropD, openG] = [
    [38, 45, 50, 55, 59, 64],
    [38, 43, 50, 55, 59, 62],
  ].map((notes) => notes.map((note, at) => note + 2 + at / 50));
  const file = fileOf(steadyStrings(dropD, 2), steadyStrings([], 0.5), steadyStrings(openG, 1));
  const { readings, ...rest } = await tune(
    file,
    '--poly',
    '--tuning',
    'Auto',
    '--capo',
    '3',
    '--a4',
    '415.3',
  );
  expect(rest).toEqual({ tuning: 'drop-d', capo: 3 });
  expect(readings[20]).toEqual({
    time: expect.any(Number),
    strings: expect.arrayContaining([pitch('F2', 0)]),
  });
  expect(readings.at(-1).tuning).toBe('open-g');
});

test('a tuning may be one of the player’s own, or a list of notes; other stored settings do not change a file’s readings', async () => {
  const dataDir = scratchFolder();
  copyFileSync(installedPath('tests/fixtures/tuner-settings-v1.json'), join(dataDir, 'settings.json'));
  const file = fileOf(steadyStrings([36, 43.2, 50, 57], 1));
  for (const tuning of ['cello', 'C2, G2, D3, A3']) {
    const { readings } = await tune(file, '--poly', '--tuning', tuning, '--data-dir', dataDir);
    expect(readings.at(-1).strings).toEqual([
      pitch('C2', 0),
      pitch('G2', 20),
      pitch('D3', 0),
      pitch('A3', 0),
    ]);
  }
});

test('a guitar on the right channel is read, and without --json each note gets a line', async () => {
  const file = join(scratchFolder(), 'Stimmgerät (2).WAV');
  encode(file, [new Float32Array(44_100), sine(196, 1, 0.2, 44_100)], 44_100, 'pcm_s24le');
  expect((await tonebench(['tune', file, '--solfege'])).stdout).toMatch(
    /^ +0\.\d\d s +Sol3 +196\.00 Hz +0\.0 cents +In tune\n$/,
  );
  expect(await tonebench(['tune', file, '--input-channel', '1'])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('no single note'),
  });
});

test.each([
  [['--tuning', 'dropd'], 'Did you mean "drop-d"?'],
  [['--tuning', 'E2 A2 X'], '"X" is not a note'],
  [['--capo', '8'], 'from 0 to 7'],
  [['--a4', '400'], 'from 415 to 466'],
  [['--input-channel', '2'], 'no channel 2'],
])('%j is refused with the remedy', async (args, message) => {
  const { status, stdout, stderr } = await tonebench(['tune', fileOf(steadyStrings([], 0.2)), ...args]);
  expect({ failed: status !== 0, stdout }).toEqual({ failed: true, stdout: '' });
  expect(stderr).toContain(message);
});

test('the terminal shows a state by its mark and its word, within 80 columns', () => {
  const shown = { note: 56, hz: 1207.65, cents: -108, state: 'far-flat', strength: 1, held: false } as const;
  const lines = displayLines(
    {
      kind: 'strum',
      tuning: 'standard',
      strings: [
        { note: 56, pitch: shown },
        { note: 59, pitch: null },
      ],
    },
    'solfege',
    false,
  );
  expect(lines).toEqual([
    expect.stringMatching(/^»─+┼─+ +Sol#3 1207\.65 Hz −108\.0 cents +Far flat$/),
    expect.stringMatching(/Si3 +not heard$/),
  ]);
  expect(lines[0].length).toBeLessThan(80);
});
