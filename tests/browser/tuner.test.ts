import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import {
  countActivity,
  seriousFindings,
  setHidden,
  setTheme,
  SIZE_NAMES,
  smallTargets,
} from '../support/browser';
import { EVERY_STATE, fileOf, steadyStrings } from '../tuner/takes';
import { soon, useWorkstation } from './fixture';

const workstation = useWorkstation();

test.each(SIZE_NAMES)('tune: %s', async (size) => {
  const app = await workstation.serve(['--chain', '', '--input', fileOf(steadyStrings([44.92], 60))]);
  const { page, hands } = await workstation.open(app.url, size);
  const tuner = page.getByRole('region', { name: 'Tuner' });
  const spoken = () => tuner.getByRole('status').textContent();
  const inspect = async () => {
    expect(await seriousFindings(page)).toEqual([]);
    if (size !== 'desktop') expect(await smallTargets(page)).toEqual([]);
    expect(
      await page
        .locator('main')
        .evaluate((main) => [main.scrollWidth - main.clientWidth, main.scrollHeight - main.clientHeight]),
    ).toEqual([0, 0]);
  };

  await hands.press('Tuner');
  await soon(spoken).toBe('A2 Flat');
  await tuner.getByText('−8.0 cents').waitFor();
  await tuner.getByText('109.49 Hz').waitFor();
  await inspect();

  await hands.press('Reference tone A2');
  await soon(() => app.state.tuner.toneNote).toBe(45);
  await hands.press(tuner.getByRole('switch', { name: 'Mute' }));
  await hands.press('Tuner settings');
  await hands.press('Do Re Mi');
  await app.send({ type: 'tuner.set', a4Hz: 438 });
  await soon(spoken).toBe('La2 In tune');
  await inspect();

  await hands.press('New tuning');
  await hands.press('Lower string 1');
  await hands.press('Add a string');
  await inspect();
  await hands.press(page.getByRole('dialog').getByRole('button', { name: 'Save' }));
  await soon(() => app.state.tuner.settings).toMatchObject({ mute: false, tuning: 'B1 E2 A2 D3 G3 B3 D#4' });
  await hands.press('Close');
  await setTheme(page, 'light');
  await inspect();

  await hands.press('Close the tuner');
  await soon(() => app.state.tuner).toMatchObject({ open: false, toneNote: null });
  await tuner.waitFor({ state: 'detached' });
});

test('a strum shows every state by word and shape, at each size', async () => {
  const app = await workstation.serve(['--chain', '', '--input', fileOf(steadyStrings(EVERY_STATE, 60))]);
  await app.send({ type: 'tuner.open' });
  for (const size of SIZE_NAMES) {
    const { page } = await workstation.open(app.url, size);
    await page.getByLabel('Tuning').selectOption('auto');
    const strings = page.getByRole('list', { name: 'Strings' }).getByRole('listitem');
    await soon(() => strings.allTextContents()).toEqual([
      'E2Far flat−40.0',
      'A2Flat−8.0',
      'D3In tune0.0',
      'G3Not heard',
      expect.stringMatching(/^B3Sharp\+1[12]\.\d$/),
      'E4Far sharp+30.0',
    ]);
    const shapes = await strings
      .locator('path:first-child')
      .evaluateAll((paths) => paths.map((path) => path.getAttribute('d')));
    expect(new Set(shapes).size).toBe(5);
    await page.getByRole('option', { name: 'Auto: Standard' }).waitFor({ state: 'attached' });
    await setTheme(page, size === 'pi' ? 'dark' : 'light');
    expect(await seriousFindings(page)).toEqual([]);
    await page.context().close();
  }
});

test('the strobe moves while it is seen, and nothing is drawn or sent while it is hidden', async () => {
  const app = await workstation.serve(['--chain', '', '--input', fileOf(steadyStrings([44.92], 60))]);
  await app.send({ type: 'tuner.open' });
  const { page } = await workstation.open(app.url, 'pi');
  const activity = await countActivity(page);
  await page.getByText('−8.0 cents').waitFor();
  const picture = () =>
    page.getByRole('img', { name: /^Strobe/ }).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const first = await picture();
  await soon(async () => (await picture()) !== first).toBe(true);

  await setHidden(page, true);
  await page.getByText('Play one string').waitFor();
  const before = await activity();
  await sleep(400);
  expect(await activity()).toEqual(before);
  await setHidden(page, false);
  await page.getByText('−8.0 cents').waitFor();
});
