import type { Effect } from '../../../native-audio/effects/define';
import { errorDb, noise, peakOf, random, toDb } from '../../support/signals';
import { describeValues, play, plucks, randomSettings, RATE_HZ, settingAt, switchSettings } from './play';

const RATES_HZ = [192_000, 11_025, 44_100, 96_000, 22_050, 48_000];
/** Above what all boosts of an effect add up to, and far below where an unstable one gets to. */
const BOUND_DB = 100;

/** Full-scale noise, with a stretch of DC and one at Nyquist, and numbers that are not finite. */
function harshSignal(frames: number) {
  const samples = noise(frames, 1);
  samples.fill(1, 1000, 2000);
  for (let i = 2000; i < 3000; i++) samples[i] = i % 2 ? 1 : -1;
  samples.set([Number.NaN, Infinity, -Infinity], 500);
  return samples;
}

export async function checkBounded(effect: Effect) {
  const breaches: string[] = [];
  const ends = [settingAt(effect, () => 1), settingAt(effect, () => 0)];
  const settings = [...ends, ...switchSettings(effect), ...randomSettings(effect, 12, true)];
  const input = harshSignal(12_000);
  for (const [index, values] of settings.entries()) {
    // The lowest rate puts most frequencies past Nyquist, and gives a slow growth the most time to show.
    const rates = index <= ends.length ? RATES_HZ : [RATES_HZ[index % RATES_HZ.length]];
    for (const sampleRateHz of [8000, ...rates]) {
      const changes = [{ frame: 9000, values: settings[(index + 1) % settings.length] }];
      const { sides } = await play(effect, values, input, { sampleRateHz, changes });
      const peakDb = toDb(Math.max(...sides.map(peakOf)));
      if (!(peakDb < BOUND_DB))
        breaches.push(`${describeValues(values)} at ${sampleRateHz} Hz reaches ${peakDb.toFixed(0)} dBFS`);
    }
  }
  return breaches;
}

export async function checkBlockLengths(effect: Effect) {
  const breaches: string[] = [];
  const next = random(5);
  const lengths = {
    '1': () => 1,
    '37': () => 37,
    '4096': () => 4096,
    'ever-changing lengths': () => Math.ceil(4096 ** next() - 0.5),
  };
  const input = plucks(RATE_HZ / 2);
  for (const [index, values] of [...switchSettings(effect), ...randomSettings(effect, 3, true)].entries()) {
    const right = index % 2 === 1 ? plucks(input.length, RATE_HZ, 2) : undefined;
    const expected = (await play(effect, values, input, { right })).sides;
    for (const [name, nextBlockFrames] of Object.entries(lengths).slice(index === 0 ? 0 : -1)) {
      const { sides } = await play(effect, values, input, { right, nextBlockFrames });
      const worstDb = Math.max(
        ...sides.map((side, channel) => errorDb(side, expected[channel]) || -Infinity),
      );
      if (worstDb > -90)
        breaches.push(
          `${describeValues(values)}: blocks of ${name} differ from 64 by ${worstDb.toFixed(1)} dB`,
        );
    }
  }
  return breaches;
}
