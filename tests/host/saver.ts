// Saves one preset over and over until it is killed, and prints the number of each save that has finished.
import { writeSync } from 'node:fs';
import { DataFolder } from '../../electron/host/data-folder';
import { findPreset, withPreset, withPresetPlaced } from '../../electron/host/presets/shelf';
import { PresetStore } from '../../electron/host/presets/store';

const store = await PresetStore.open(new DataFolder(process.argv[2]), (text) => writeSync(2, text));
const { id, preset } = findPreset(store.shelf, 'Echo');
for (let count = (parseInt(preset.description) || 0) + 1; ; count++) {
  const changed = withPreset(store.shelf, id, { ...preset, description: String(count).padEnd(900, '.') });
  await store.commit(withPresetPlaced(changed, id, 'First steps', (count + 1) % 4));
  writeSync(1, `${count}\n`);
}
