// How evenly convolution loads the audio thread. Its schedule repeats, so each block of the cycle is timed many
// times and its median taken: what is left is the schedule's own unevenness, without the machine's noise.
import { cpus } from 'node:os';
import { OfflineRig } from '../../native-audio/engine/offline';
import { Preparer } from '../../native-audio/engine/plan';
import { boardOf, toolkit } from '../support/rig';
import { noise } from '../support/signals';

const RATE_HZ = 48_000;
const BLOCK_FRAMES = 64;
/** The longest partition. */
const CYCLE_BLOCKS = 16_384 / BLOCK_FRAMES;
const WARM_UP_CYCLES = 40;
const CYCLES = 101;

const CASES = [
  { effect: 'cab', seconds: 0.06, channels: 1, inputChannels: 1 },
  { effect: 'cab', seconds: 0.5, channels: 2, inputChannels: 1 },
  { effect: 'convolver', seconds: 3, channels: 1, inputChannels: 1 },
  { effect: 'convolver', seconds: 3, channels: 2, inputChannels: 1 },
  { effect: 'convolver', seconds: 3, channels: 4, inputChannels: 2 },
  { effect: 'convolver', seconds: 10, channels: 4, inputChannels: 2 },
] as const;

const quantile = (values: Float64Array, part: number) =>
  values.toSorted()[Math.round(part * (values.length - 1))];

function timeBlocks(rig: OfflineRig) {
  const input = noise(CYCLE_BLOCKS * BLOCK_FRAMES);
  const [left, right] = [input.slice(), input.slice()];
  const timesUs = new Float64Array(CYCLE_BLOCKS * CYCLES);
  for (let cycle = -WARM_UP_CYCLES; cycle < CYCLES; cycle++) {
    left.set(input);
    right.set(input);
    for (let block = 0; block < CYCLE_BLOCKS; block++) {
      const startMs = performance.now();
      rig.process(left, right, block * BLOCK_FRAMES, BLOCK_FRAMES);
      timesUs[block * CYCLES + Math.max(0, cycle)] = 1000 * (performance.now() - startMs);
    }
  }
  return timesUs;
}

console.log(`${cpus()[0].model}, Node ${process.version}, ${RATE_HZ} Hz, ${BLOCK_FRAMES} frames\n`);
console.log('| Effect | Response | Inputs | Median µs | Slowest of cycle µs | Ratio | 99.9% of all µs |');
console.log('|---|---|--:|--:|--:|--:|--:|');
for (const { effect, seconds, channels, inputChannels } of CASES) {
  const response = Array.from({ length: channels }, (_, seed) => noise(seconds * RATE_HZ, 0.01, 2 + seed));
  const preparer = new Preparer(toolkit.kernels, {
    readText: async () => '',
    readAudio: async () => ({ sampleRateHz: RATE_HZ, channels: response }),
  });
  const format = { sampleRateHz: RATE_HZ, inputChannels };
  const timesUs = timeBlocks(
    await OfflineRig.create(boardOf(`${effect} file=noise`), format, { ...toolkit, preparer }),
  );
  const cycleUs = new Float64Array(CYCLE_BLOCKS).map((_, block) =>
    quantile(timesUs.subarray(block * CYCLES, (block + 1) * CYCLES), 0.5),
  );
  const [median, slowest] = [quantile(cycleUs, 0.5), quantile(cycleUs, 1)];
  const figures = [
    median.toFixed(1),
    slowest.toFixed(1),
    (slowest / median).toFixed(2),
    quantile(timesUs, 0.999).toFixed(1),
  ];
  console.log(`| ${effect} | ${seconds} s × ${channels} | ${inputChannels} | ${figures.join(' | ')} |`);
}
