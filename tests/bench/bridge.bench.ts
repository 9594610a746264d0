// Two cards 600 ppm apart for a simulated hour, with every sample resampled and every second measured.
import { simulate } from '../devices/two-clocks';

const SETTLED_SECONDS = 90;
const seconds = Number(process.argv[2] ?? 3600);

console.log('| Input, output (ppm) | Dropouts | Delay (ms) | Median THD+N (dB) | Worst second (dB) |');
console.log('|---|---|---|---|---|');
for (const ppm of [300, -300]) {
  const result = simulate({
    seconds,
    inputPpm: ppm,
    outputPpm: -ppm,
    wanderPpm: 5,
    jitterMs: 0.6,
    listenAt: 'always',
  });
  const settled = result.thdPlusNoiseDb.slice(SETTLED_SECONDS).sort((a, b) => a - b);
  const delay = `${result.delayMs.min.toFixed(2)} to ${result.delayMs.max.toFixed(2)}`;
  const [median, worst] = [settled[settled.length >> 1], settled.at(-1)].map((db) => db?.toFixed(1));
  console.log(`| ${ppm}, ${-ppm} | ${result.dropouts} | ${delay} | ${median} | ${worst} |`);
}
