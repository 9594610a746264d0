// Kills a JACK server under the playing app, and times the report and the return of the sound.
import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { startAppOn, untilGain } from '../devices/app-on-jack';
import { startJack } from '../support/jack';
import { random } from '../support/signals';

const rounds = Number(process.argv[2] ?? 20);
const next = random(1);
const jack = await startJack({ synchronous: false });
const app = await startAppOn(jack, ['--input', 'system', '--chain', ''], true);
const timesMs = { 'Kill to report': [] as number[], "Server's launch to recorded sound": [] as number[] };

async function time(what: keyof typeof timesMs, work: () => Promise<unknown>) {
  const since = performance.now();
  await work();
  timesMs[what].push(performance.now() - since);
}

try {
  for (let round = 0; round < rounds; round++) {
    await time('Kill to report', () => jack.kill().then(() => app.phase('waiting')));
    // So that the server comes back at any point between two attempts.
    await sleep(1500 * next());
    await time("Server's launch to recorded sound", async () => {
      await jack.start();
      await app.phase('running');
      await untilGain(jack, 1, { seconds: 0.03 });
    });
  }
} finally {
  await app.stop();
  await jack.stop();
}

console.log(`${cpus()[0].model}, ${rounds} kills\n\n| | Median (ms) | Worst (ms) |\n|---|---|---|`);
for (const [what, times] of Object.entries(timesMs)) {
  times.sort((a, b) => a - b);
  console.log(`| ${what} | ${times[times.length >> 1].toFixed(0)} | ${times.at(-1)!.toFixed(0)} |`);
}
