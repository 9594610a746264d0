// MIDI and phones, through the page. The host runs in this process, so that bytes can be played into its port.
import type { Browser, Page } from 'playwright';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Host } from '../../electron/host/host';
import { until } from '../support/app';
import {
  launchBrowser,
  openPage,
  pageFaults,
  seriousFindings,
  setTheme,
  showView,
  SIZE_NAMES,
  smallTargets,
  type Size,
} from '../support/browser';
import { FakeMidi, startMidiHost } from '../support/midi';

const midi = new FakeMidi();
let browser: Browser;
let host: Host;
let url: string;
beforeAll(async () => {
  [browser, host] = await Promise.all([launchBrowser(), startMidiHost(midi)]);
  url = await host.server.open();
});
afterAll(() => Promise.all([browser.close(), host.stop()]));

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const shows = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();
const delay = () => host.state.get('rig').board.pedals[0];
const footswitch = (page: Page) => page.locator('.footswitch[aria-label*="Delay"]').first();
const showsDelay = (page: Page, on: boolean) =>
  until(async () => (await footswitch(page).getAttribute('aria-pressed')) === String(on));

async function checkLooks(page: Page, size: Size) {
  expect(await seriousFindings(page)).toEqual([]);
  await setTheme(page, 'light');
  expect(await seriousFindings(page, ['color-contrast'])).toEqual([]);
  await setTheme(page, 'dark');
  if (size !== 'desktop') expect(await smallTargets(page)).toEqual([]);
}

describe.each(SIZE_NAMES)('at the size of the %s', (size) => {
  let page: Page;
  beforeAll(async () => {
    await host.run({ type: 'rig.new', chain: 'delay' });
    page = await openPage(browser, `${url}#settings`, size);
  });
  afterAll(async () => {
    expect(pageFaults(page)).toEqual([]);
    await page.context().close();
  });

  test('a footswitch and a pedal are learned, played, reversed and removed', async () => {
    await button(page, 'Learn').click();
    await button(page, 'Learn Delay on/off').first().click();
    await shows(page, 'Delay on/off: move a pedal');
    midi.play([0xb0, 80, 127, 80, 0]);
    await shows(page, 'Delay on/off is on CC 80');
    await button(page, 'Learn Delay: Mix').last().click();
    await shows(page, 'Delay: Mix: move a pedal');
    midi.play([0xb0, 11, 30, 11, 34]);
    await shows(page, 'Delay: Mix is on CC 11');
    await checkLooks(page, size);
    await button(page, 'Done').click();

    await showsDelay(page, true);
    midi.play([0xb0, 80, 127, 80, 0, 11, 127]);
    await showsDelay(page, false);
    await page.locator('[role=slider][aria-label$=Mix][aria-valuenow="1"]').first().waitFor();

    await showView(page, 'settings');
    await until(() => (midi.play([0xb1, 99, 5]), page.getByText('Heard CC 99 = 5 on channel 2').isVisible()));
    await button(page, 'Edit Delay: Mix').click();
    await page.getByRole('switch', { name: 'Reversed' }).click();
    await page.getByRole('switch', { name: 'Reversed', checked: true }).waitFor();
    await checkLooks(page, size);
    await button(page, 'Done').click();
    await until(() => (midi.play([0xb0, 11, 127]), delay().values.mix === 0));
    for (const name of ['Delay: Mix', 'Delay on/off']) await button(page, `Remove ${name}`).click();
    await shows(page, 'Nothing is mapped yet');
  });

  test('a second client pairs, both follow, it finds its way back, and is revoked', async () => {
    const remoteSwitch = page.getByRole('switch', { name: 'Let paired phones connect' });
    await remoteSwitch.click();
    const code = await page.getByLabel('Pairing code').innerText();
    const { urls, offer } = host.state.get('pairing')!;
    await checkLooks(page, size);

    // The phone scans the QR code, and the others type.
    const second = await openPage(browser, size === 'phone' ? offer!.url : urls[0], size);
    if (size !== 'phone') {
      await second.getByLabel('Name of this device').fill('<i>Stage</i>');
      await second.getByLabel('Code', { exact: true }).fill(code === '0000 0000' ? '00000001' : '00000000');
      await button(second, 'Pair').click();
      await shows(second, 'Attempts left: 4');
      await second.getByLabel('Code', { exact: true }).fill(code);
      await button(second, 'Pair').click();
    }
    const name = size === 'phone' ? 'Android' : '<i>Stage</i>';
    await shows(page, name);
    await showView(page, 'board');
    await footswitch(second).click();
    await showsDelay(page, true);
    expect(second.url()).toBe(urls[0]);
    await footswitch(page).click();
    await showsDelay(second, false);

    await host.run({ type: 'remote.switch', on: false });
    await shows(second, 'link to Tonebench is lost');
    await host.run({ type: 'pedal.switch', pedal: 'delay', on: true });
    await host.run({ type: 'remote.switch', on: true });
    await showsDelay(second, true);

    await showView(page, 'settings');
    await button(page, `Revoke ${name}`).click();
    await button(page, 'Revoke').click();
    await shows(second, 'Pair with Tonebench');
    await checkLooks(second, size);
    expect(pageFaults(second)).toEqual([]);
    await second.context().close();
    await remoteSwitch.click();
    await until(() => !host.state.get('remote').on);
  });
});

test('after a restart, the page and a paired phone come back by themselves', async () => {
  await host.run({ type: 'rig.new', chain: 'delay' });
  await host.run({ type: 'remote.switch', on: true });
  const offer = await host.run({ type: 'remote.offer' });
  const pages = await Promise.all([openPage(browser, url), openPage(browser, offer.url, 'phone')]);
  for (const page of pages) await showsDelay(page, true);
  await host.stop();
  const [port, remotePort] = [url, offer.url].map((address) => Number(new URL(address).port));
  host = await startMidiHost(midi, { data: host.data, port, remotePort });
  await host.run({ type: 'pedal.switch', pedal: 'delay' });
  await host.server.open();
  for (const page of pages) await showsDelay(page, false);
});
