// The app on a JACK server, with preset changes, a running recorder and an open page. Linux only.
// `npm run bench -- soak [MINUTES [FRAMES]]`
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { synthesiseRiff } from '../../native-audio/dsp/demo-riff';
import { connect, startApp } from '../support/app';
import { launchBrowser, openPage, pageFaults, showView } from '../support/browser';
import { APP_INPUT, startJack } from '../support/jack';

const [minutes = 20, blockFrames = 64] = process.argv.slice(2).map(Number);
const CHANGE_MS = 3000;
const ROWS = 10;

const jack = await startJack({ blockFrames, synchronous: false });
const app = await startApp(['--backend', 'portaudio', '--input', 'system'], { env: jack.env, warmUp: true });
const browser = await launchBrowser();
try {
  await jack.loop({ [APP_INPUT]: synthesiseRiff(48_000) });
  const page = await openPage(browser, app.url, 'pi');
  await showView(page, 'stage');
  const { send, feeds, state } = await connect(app.url);
  await send({ type: 'feeds.subscribe', feeds: ['meters'] });
  await send({ type: 'recorder.record', on: true });
  await send({ type: 'audio.resetCounts' });
  const [startMs, xrunsBefore] = [performance.now(), jack.xruns()];
  console.log(`${cpus()[0].model}, ${blockFrames} frames, a change of preset every ${CHANGE_MS / 1000} s\n`);
  console.log("| Minute | Host's memory, MB | Late blocks | Server's xruns |\n|---|---|---|---|");
  for (let row = 1; row <= ROWS; row++) {
    while (performance.now() - startMs < (60_000 * minutes * row) / ROWS) {
      await send({ type: 'preset.step', by: 1 });
      await sleep(CHANGE_MS);
    }
    const residentKb = Number(
      /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${app.child.pid}/status`, 'utf8'))![1],
    );
    const { lateBlocks } = feeds.meters!.splice(0).at(-1)!;
    console.log(
      `| ${(minutes * row) / ROWS} | ${(residentKb / 1024).toFixed(0)} | ${lateBlocks} | ${jack.xruns() - xrunsBefore} |`,
    );
  }
  const stillRecording = state.recorder.recording;
  await send({ type: 'recorder.record', on: false });
  console.log({
    stillRecording,
    takes: state.recorder.takes,
    notices: state.notices,
    pageFaults: pageFaults(page),
  });
} finally {
  await browser.close();
  await app.stop();
  await jack.stop();
}
