import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { installedPath } from '../../native-audio/install-paths';
import { startApp } from '../support/app';
import {
  launchBrowser,
  openPage,
  pageFaults,
  seriousFindings,
  showView,
  smallTargets,
} from '../support/browser';
import { APP_INPUT, APP_OUTPUTS, startJack } from '../support/jack';
import { scratchFolder } from '../support/process';

test('the lab warns, measures a cable, compares and exports', async () => {
  const dataDir = scratchFolder();
  cpSync(installedPath('tests/fixtures/data-v1/measurements'), join(dataDir, 'measurements'), {
    recursive: true,
  });
  const jack = await startJack({ blockFrames: 512 });
  onTestFinished(() => jack.stop());
  const app = await startApp(['--backend', 'portaudio', '--input', 'system'], { dataDir, env: jack.env });
  onTestFinished(async () => void (await app.stop()));
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await openPage(browser, app.url, 'phone');
  await showView(page, 'lab');
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();

  await page.getByRole('switch', { name: /noise, distortion/ }).click();
  await press('Measure');
  await page.getByText('Turn speakers down').waitFor();
  await jack.connect(APP_OUTPUTS[0], APP_INPUT);
  await press('Start');
  await page.getByText('10.67 ms, 512 frames').first().waitFor({ timeout: 120_000 });

  for (const button of await page.getByRole('button', { name: 'Compare', exact: true }).all())
    await button.click();
  expect(await page.getByRole('region', { name: 'Comparison' }).getByText('THD+N').count()).toBe(2);
  expect([await seriousFindings(page), await smallTargets(page), pageFaults(page)]).toEqual([[], [], []]);
  const [file] = await Promise.all([page.waitForEvent('download'), press('CSV')]);
  expect(readFileSync(await file.path(), 'utf8').split('\r\n')[1]).toContain(
    '"system","system",48000,512,512,10.667',
  );

  await jack.disconnect(APP_OUTPUTS[0], APP_INPUT);
  await showView(page, 'board');
  await press('Open the lab');
  await press('The cable is out: unmute');
  await page.getByText('The cable is out').waitFor({ state: 'detached' });
});
