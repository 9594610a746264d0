// The data folder is shared: with an editor, with the command line, and with whatever else the player keeps there.
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { DataFolder } from '../../electron/host/data-folder';
import { PresetStore } from '../../electron/host/presets/store';
import { withBank } from '../../electron/host/presets/shelf';
import { writeAtomically } from '../../electron/host/storage/atomic-write';
import { Autosave } from '../../electron/host/storage/autosave';
import { scratchPath, sweepLeftovers } from '../../electron/host/storage/scratch';
import { Settings } from '../../electron/host/storage/settings';
import { until } from '../support/app';
import { scratchFolder } from '../support/process';

const DEFAULTS = { bass: 0, treble: 0 };
const schema = z.object({ bass: z.number(), treble: z.number() });

async function openSettings(file: object) {
  const data = new DataFolder(scratchFolder());
  const path = data.path('settings.json');
  const edit = (content: object) => writeFileSync(path, JSON.stringify(content));
  edit(file);
  const warnings: string[] = [];
  const settings = await Settings.open(data, (text) => warnings.push(text));
  const tone = settings.section('tone', schema, DEFAULTS);
  const stored = () => settings.flush().then(() => JSON.parse(readFileSync(path, 'utf8')));
  return { settings, tone, warnings, edit, stored };
}

test('settings that were edited by hand meanwhile survive the next save', async () => {
  const { tone, edit, stored } = await openSettings({ tone: { bass: 1 } });
  edit({ Tone: { Bass: 7, Treble: 2 }, gpio: { switches: [17] } });
  tone.update({ treble: 3 });
  expect(await stored()).toEqual({
    format: 'tonebench-settings',
    version: 1,
    Tone: { bass: 7, treble: 3 },
    gpio: { switches: [17] },
  });
});

test('settings that a newer Tonebench wrote meanwhile are not written over', async () => {
  const { tone, edit, stored, warnings } = await openSettings({});
  edit({ version: 2 });
  tone.update({ treble: 3 });
  expect(await stored()).toEqual({ version: 2 });
  expect(warnings).toEqual([expect.stringMatching(/newer Tonebench/)]);
});

test('a mistyped setting is named and kept, and the rest is used', async () => {
  const { tone, stored, warnings } = await openSettings({ tone: { bass: 1, trebble: 5 } });
  expect(tone.value).toEqual({ bass: 1, treble: 0 });
  expect(warnings).toEqual([expect.stringMatching(/"trebble".*Did you mean "treble"/)]);
  tone.update({ bass: 2 });
  expect((await stored()).tone).toMatchObject({ bass: 2, trebble: 5 });
});

test('every feature goes back to its defaults, though one of them fails to', async () => {
  const { settings, tone, stored } = await openSettings({ tone: { bass: 1 } });
  const later = vi.fn();
  tone.onRestore(() => Promise.reject(new Error('The card refused.')));
  tone.onRestore(later);
  await expect(settings.restoreDefaults()).rejects.toThrow('The card refused.');
  expect(later).toHaveBeenCalledOnce();
  expect((await stored()).tone).toBeUndefined();
});

test('a save that failed is tried again by itself, and is reported once', async () => {
  const path = join(scratchFolder(), 'blocked');
  mkdirSync(path);
  const warn = vi.fn();
  const autosave = new Autosave(() => writeAtomically(path, 'kept'), warn);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  autosave.changed();
  await autosave.flush();
  await autosave.flush();
  rmdirSync(path);
  vi.runOnlyPendingTimers();
  vi.useRealTimers();
  await until(() => existsSync(path), 20);
  expect(warn).toHaveBeenCalledOnce();
});

test('banks that another process changed are taken up', async () => {
  const data = new DataFolder(scratchFolder());
  const [ours, theirs] = [await PresetStore.open(data, vi.fn()), await PresetStore.open(data, vi.fn())];
  onTestFinished(ours.watch(vi.fn()));
  await theirs.commit(withBank(theirs.shelf, 'Gig'));
  await until(() => ours.shelf.banks.length === theirs.shelf.banks.length, 20);
  expect(ours.shelf.banks).toEqual(theirs.shelf.banks);
});

test("old leftovers are swept, and the player's own files in a folder named scratch are not", async () => {
  const data = new DataFolder(scratchFolder());
  for (const path of [await scratchPath(data), data.path('scratch', 'song idea.wav')]) {
    writeFileSync(path, '');
    utimesSync(path, 0, 0);
  }
  await sweepLeftovers(data);
  expect(readdirSync(data.path('scratch'))).toEqual(['song idea.wav']);
});

test('an empty TONEBENCH_DATA_DIR means the usual folder, not the current one', () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('TONEBENCH_DATA_DIR', undefined);
  const usual = new DataFolder().root;
  vi.stubEnv('TONEBENCH_DATA_DIR', '');
  expect(new DataFolder().root).toBe(usual);
});

test.skipIf(process.platform === 'win32')('a link or a pipe is written through, not replaced', async () => {
  const folder = scratchFolder();
  const [file, link, pipe] = ['file', 'link', 'pipe'].map((name) => join(folder, name));
  writeFileSync(file, 'old');
  symlinkSync(file, link);
  await writeAtomically(link, 'new');
  expect([lstatSync(link).isSymbolicLink(), readFileSync(file, 'utf8')]).toEqual([true, 'new']);
  execFileSync('mkfifo', [pipe]);
  const [piped] = await Promise.all([readFile(pipe, 'utf8'), writeAtomically(pipe, 'new')]);
  expect([lstatSync(pipe).isFIFO(), piped]).toEqual([true, 'new']);
});
