// 1,000 preset changes while playing, each left to finish: `npm run bench -- presets [CHANGES]`.
import { cpus } from 'node:os';
import { TapReader } from '../../native-audio/engine/taps';
import { startTestHost, until } from '../support/app';
import { clickDb, rmsOf, sine, toDb } from '../support/signals';
import { playLoop } from '../support/stand-in';

const changes = Number(process.argv[2] ?? 1000);
const CLEAN_PRESETS = ['Clean', 'Echo', 'Reverb'];
const STRETCH_FRAMES = 1 << 15;
/** One period of the sine, the shortest time over which it has a level. */
const GAP_FRAMES = 218;
const OVERLAP_FRAMES = 512;

const host = await startTestHost({ warmUp: true });
playLoop(host, sine(220, 1));
const factory = host.state.get('banks').flatMap(({ presets }) => presets.map(({ name }) => name));

function memoryMb() {
  gc!();
  return process.memoryUsage.rss() / 2 ** 20;
}

async function run(label: string, names: string[], judgeClicks: boolean) {
  const reader = new TapReader(host.engine.taps.buffer);
  const stretch = new Float32Array(STRETCH_FRAMES);
  let [filled, loudestClickDb, quietestDb] = [0, -Infinity, Infinity];
  const judge = () => {
    for (let frames; (frames = reader.read({ outLeft: stretch.subarray(filled) })) > 0;) {
      if ((filled += frames) < STRETCH_FRAMES) continue;
      if (judgeClicks) loudestClickDb = Math.max(loudestClickDb, clickDb(stretch));
      for (let at = 0; at + GAP_FRAMES <= STRETCH_FRAMES; at += GAP_FRAMES) {
        quietestDb = Math.min(quietestDb, toDb(rmsOf(stretch.subarray(at, at + GAP_FRAMES))));
      }
      stretch.copyWithin(0, STRETCH_FRAMES - OVERLAP_FRAMES);
      filled = OVERLAP_FRAMES;
    }
  };
  const before = host.engine.stream!.counts();
  const memory: string[] = [];
  await host.engine.countCollections();
  for (let change = 1; change <= changes; change++) {
    await host.run({ type: 'preset.load', preset: names[change % names.length] });
    await host.engine.player.settled();
    const end = host.engine.stream!.counts().processedFrames + 3000;
    await until(() => host.engine.stream!.counts().processedFrames >= end);
    judge();
    if (change % Math.ceil(changes / 4) === 0) memory.push(memoryMb().toFixed(0));
  }
  if (reader.lostFrames > 0) throw new Error('Some of the output was not judged.');
  const after = host.engine.stream!.counts();
  const cells = [
    label,
    judgeClicks ? `${loudestClickDb.toFixed(0)} dBFS` : 'they distort',
    `${quietestDb.toFixed(0)} dBFS`,
    `${after.lateBlocks - before.lateBlocks} of ${after.blocks - before.blocks}`,
    await host.engine.countCollections(),
    memory.join(', '),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}

console.log(`${cpus()[0].model}; ${changes} changes a row, on a 220 Hz sine at -15 dBFS RMS\n`);
console.log(
  '| Presets | Loudest above 5 kHz | Quietest 4.5 ms | Late blocks | Collections | Memory by quarter, MB |',
);
console.log('|---|---|---|---|---|---|');
await run(CLEAN_PRESETS.join(', '), CLEAN_PRESETS, true);
await run(`All ${factory.length}`, factory, false);
await host.stop();
