// What the page costs: in delay from hand to sound, in script time, and in trouble for the host and the audio.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import { installedPath } from '../../native-audio/install-paths';
import { centreOf, Hands } from '../browser/hands';
import { connect, startApp, startTestHost, until } from '../support/app';
import { countActivity, launchBrowser, openPage, setHidden, SIZES } from '../support/browser';
import { encode } from '../support/ffmpeg';
import { startJack } from '../support/jack';
import { scratchFolder } from '../support/process';
import { sine } from '../support/signals';
import { knobLatenciesMs } from './page/knob-latency';

const BLOCK_MS = (1000 * 64) / 48_000;
const RIG = 'eq | compressor | overdrive | amp | cab | chorus | delay | reverb';
const STALL_COMMANDS = 10_000;
const STALL_ROUNDS = 3;
const LATE_ROUNDS = 4;
const LATE_ROUND_MS = 2000;

const quantile = (values: number[], part: number) =>
  values.toSorted((a, b) => a - b)[Math.round(part * (values.length - 1))];
const ms = (value: number) => `${value.toFixed(2)} ms`;
const row = (...cells: string[]) => console.log(`| ${cells.join(' | ')} |`);

async function knobToAudio() {
  const standIn = join(scratchFolder(), 'tone.wav');
  encode(standIn, [sine(440, 5)], 48_000);
  const host = await startTestHost({ chain: 'gain', standIn });
  const page = await openPage(browser, await host.server.open());
  const latenciesMs = await knobLatenciesMs(host, page);
  const figures = `median ${ms(quantile(latenciesMs, 0.5))}, 95th percentile ${ms(quantile(latenciesMs, 0.95))}`;
  row('Knob move to audio', figures, ms(10 + BLOCK_MS));
  await page.context().close();
  await host.stop();
}

/** Swings the pointer up and down on a control, at about the rate of a screen. */
async function wiggle(page: Page, from: { x: number; y: number }, forMs: number) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  for (let step = 0, endMs = Date.now() + forMs; Date.now() < endMs; step++) {
    await page.mouse.move(from.x, from.y + 30 * Math.sin(step / 5));
  }
  await page.mouse.move(from.x, from.y);
  await page.mouse.up();
}

async function scriptTime(url: string) {
  const page = await openPage(browser, `${url}#analyser`);
  const activity = await countActivity(page);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  // Frames that the page did not ask for are left out, or they would water the mean down.
  await page.evaluate(`{
    const ask = requestAnimationFrame;
    window.frameTimes = new Set();
    window.requestAnimationFrame = (draw) => ask((timeMs) => (frameTimes.add(timeMs), draw(timeMs)));
  }`);
  const totals = async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    const scriptMs = 1000 * metrics.find(({ name }) => name === 'ScriptDuration')!.value;
    return { scriptMs, frames: await page.evaluate<number>('frameTimes.size') };
  };
  const perFrame = async (during: () => Promise<unknown>) => {
    const before = await totals();
    await during();
    const after = await totals();
    return `${ms((after.scriptMs - before.scriptMs) / (after.frames - before.frames))} over ${after.frames - before.frames} frames`;
  };
  const band = await centreOf(new Hands(page).button('Band 3'));
  await sleep(1000);
  row('Script a frame, analyser open', await perFrame(() => sleep(4000)), '4 ms');
  row('The same while dragging an EQ band', await perFrame(() => wiggle(page, band, 4000)), '4 ms');

  await setHidden(page, true);
  await sleep(300);
  const before = await activity();
  await sleep(2000);
  const after = await activity();
  row(
    'Hidden for 2 s',
    `${after.pictures - before.pictures} pictures, ${after.feeds - before.feeds} readings sent`,
    '0',
  );
  await page.context().close();
}

async function stalledClient() {
  const host = await startTestHost({ chain: RIG, standIn: 'demo' });
  const url = await host.server.open();
  const player = await connect(url);
  const flood = async () => {
    const timesMs: number[] = [];
    for (let count = 0; count < STALL_COMMANDS; count++) {
      const startMs = performance.now();
      await player.send({ type: 'pedal.set', pedal: 'eq', values: { g1: count % 12 } });
      timesMs.push(performance.now() - startMs);
    }
    // A client has not stalled until the kernel's buffers are full.
    const medianMs = quantile(timesMs.slice(-STALL_COMMANDS / 4), 0.5);
    gc!();
    const { heapUsed, external } = process.memoryUsage();
    return { medianMs, megabytes: (heapUsed + external) / 2 ** 20 };
  };
  await flood();
  const rounds = [];
  for (let round = 0; round < STALL_ROUNDS; round++) {
    const alone = await flood();
    const stalled = await connect(url);
    await stalled.send({ type: 'feeds.subscribe', feeds: ['meters', 'spectrum', 'scope'] });
    stalled.socket.pause();
    const beside = await flood();
    if (host.server.clients.size !== 2) throw new Error('The stalled client was dropped before the end.');
    stalled.socket.terminate();
    rounds.push({
      aloneMs: alone.medianMs,
      besideMs: beside.medianMs,
      growth: beside.megabytes - alone.megabytes,
    });
  }
  const times = [rounds.map(({ aloneMs }) => aloneMs), rounds.map(({ besideMs }) => besideMs)];
  row(
    'A command, alone and beside a stalled client',
    times.map((each) => ms(Math.min(...each))).join(', '),
    'the same',
  );
  const growths = rounds.map(({ growth }) => growth.toFixed(2)).join(' ');
  row(`Growth of the host in each ${STALL_COMMANDS} changes meanwhile`, `${growths} MB`, 'none');
  await host.stop();
}

async function lateBlocks(url: string) {
  const client = await connect(url);
  await client.send({ type: 'feeds.subscribe', feeds: ['meters'] });
  const page = await openPage(browser, url);
  const hands = new Hands(page);
  const late = async () => {
    client.feeds.meters = [];
    return (await until(() => client.feeds.meters![1])).lateBlocks;
  };
  const activities: Record<string, () => Promise<unknown>> = {
    idle: () => sleep(LATE_ROUND_MS),
    dragging: async () => {
      await wiggle(page, await centreOf(hands.knob('Gain 1')), LATE_ROUND_MS / 2);
      await wiggle(page, await centreOf(hands.button('Edit Chorus')), LATE_ROUND_MS / 2);
    },
    resizing: async () => {
      for (let step = 0, endMs = Date.now() + LATE_ROUND_MS; Date.now() < endMs; step++) {
        await page.setViewportSize({ width: 700 + ((step * 90) % 800), height: 500 + ((step * 50) % 400) });
      }
      await page.setViewportSize(SIZES.desktop.viewport);
    },
  };
  const counts = new Map(Object.keys(activities).map((name) => [name, [] as number[]]));
  for (let round = 0; round < LATE_ROUNDS; round++) {
    for (const [name, activity] of Object.entries(activities)) {
      const before = await late();
      await activity();
      counts.get(name)!.push((await late()) - before);
    }
  }
  for (const [name, each] of counts) {
    row(
      `Late blocks on JACK in each ${LATE_ROUND_MS / 1000} s, ${name}`,
      each.join(' '),
      name === 'idle' ? '' : 'as idle',
    );
  }
  client.socket.close();
}

await (await import(installedPath('scripts/build/app.js'))).build();
const browser = await launchBrowser();
console.log(
  `${cpus()[0].model}, ${cpus().length} cores; Chromium ${browser.version()}, headless; 48 kHz, 64 frames\n`,
);
row('Measure', 'Result', 'Target');
row('---', '---', '---');
await knobToAudio();
await stalledClient();
const jack = await startJack({ synchronous: false });
const app = await startApp(['--backend', 'portaudio', '--input', 'demo', '--chain', RIG], {
  env: jack.env,
  warmUp: true,
});
try {
  await scriptTime(app.url);
  await lateBlocks(app.url);
} finally {
  await browser.close();
  await app.stop();
  await jack.stop();
}
