// From the browser's time stamp on a pointer event to the moment when the engine has made the first changed sample.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import type { Host } from '../../../electron/host/host';
import { TapReader } from '../../../native-audio/engine/taps';
import { centreOf, Hands } from '../../browser/hands';

const MOVES = 100;
/** Lets the gain finish its glide, and is no multiple of a screen's frame. */
const WATCH_MS = 110;
const QUIET_SAMPLE = 1e-3;

const nowMs = () => performance.timeOrigin + performance.now();

/** How far the page's clock is ahead, from the quickest of many exchanges. */
async function clockOffsetMs(page: Page) {
  let best = { tripMs: Infinity, offsetMs: 0 };
  for (let round = 0; round < 60; round++) {
    const sentMs = nowMs();
    const pageMs = await page.evaluate<number>('performance.timeOrigin + performance.now()');
    const tripMs = nowMs() - sentMs;
    if (tripMs < best.tripMs) best = { tripMs, offsetMs: pageMs - sentMs - tripMs / 2 };
  }
  return best.offsetMs;
}

/** When the gain from input to output was first seen to move. The ring is read each millisecond, so it errs late. */
async function timeOfChangeMs(host: Host, act: () => Promise<void>) {
  const reader = new TapReader(host.engine.taps.buffer);
  const [dryLeft, wetLeft] = [new Float32Array(48_000), new Float32Array(48_000)];
  let before: number | undefined;
  let acting: Promise<void> | undefined;
  for (const endMs = nowMs() + 2000; nowMs() < endMs; await sleep(1)) {
    const frames = reader.read({ dryLeft, wetLeft });
    const seenMs = nowMs();
    for (let i = 0; i < frames; i++) {
      if (Math.abs(dryLeft[i]) < QUIET_SAMPLE) continue;
      const gain = wetLeft[i] / dryLeft[i];
      before ??= gain;
      if (Math.abs(gain / before - 1) > 1e-3) return acting!.then(() => seenMs);
    }
    if (before) acting ??= act();
  }
  throw new Error('The knob did not change the sound.');
}

/** The board must be one `gain` pedal, with a steady tone going in. */
export async function knobLatenciesMs(host: Host, page: Page) {
  const { x, y } = await centreOf(new Hands(page).knob('Level'));
  await page.evaluate(
    "addEventListener('pointermove', (event) => (window.movedMs = performance.timeOrigin + event.timeStamp))",
  );
  const offsetMs = await clockOffsetMs(page);
  await page.mouse.move(x, y);
  await page.mouse.down();
  const latenciesMs: number[] = [];
  for (let move = 0; move < MOVES; move++) {
    const changedMs = await timeOfChangeMs(host, () => page.mouse.move(x, y + (move % 2 ? -10 : 10)));
    latenciesMs.push(changedMs + offsetMs - (await page.evaluate<number>('window.movedMs')));
    await sleep(WATCH_MS);
  }
  await page.mouse.up();
  return latenciesMs;
}
