// Prints each factory preset's level on the riff at argv[2], in dB against the dry riff.
import { DataFolder } from '../../electron/host/data-folder';
import { PresetStore } from '../../electron/host/presets/store';
import { decode } from '../support/ffmpeg';
import { scratchFolder } from '../support/process';
import { render } from '../support/rig';
import { loudnessDb, peakOf } from '../support/signals';

const [riff] = decode(process.argv[2]).channels;
const { factory } = await PresetStore.open(new DataFolder(scratchFolder()), console.error);
const levels = [];
for (const [id, { board }] of factory.presets) {
  const { left, right } = await render(board, riff, { blockFrames: 128 });
  levels.push({ id, ...loudnessDb([left, right], riff), peak: Math.max(peakOf(left), peakOf(right)) });
}
console.log(JSON.stringify(levels));
