// Presets on their way in and out: a JSON file, or a zip of one with the captures and responses that it needs.
import { zipSync, type Zippable } from 'fflate';
import { readFile } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import type { EffectInfo } from '../../../shared/controls';
import { UserError } from '../../../shared/errors';
import type { Preset } from '../../../shared/preset';
import { fileError } from '../../files/input-file';
import type { DataFolder } from '../data-folder';
import { locateFile } from '../library/file-reader';
import type { Imported } from '../library/import';
import { KIND_FOLDERS, libraryNameOf } from '../library/names';
import { filesOf, withFiles } from '../library/references';
import { fitSound } from '../rig/snapshots';
import { presetText } from './format';
import { withFreeName, withNewPreset, type Shelf } from './shelf';

export async function bundlePreset(
  preset: Preset,
  effects: readonly EffectInfo[],
  data: DataFolder,
): Promise<Uint8Array> {
  const entries: Zippable = {};
  const bundledNames = new Map<string, string>();
  for (const { kind, name } of filesOf(preset.board, effects)) {
    if (bundledNames.has(kind + name)) continue;
    let bundled = libraryNameOf(name);
    while (Object.hasOwn(entries, `${KIND_FOLDERS[kind]}/${bundled}`)) bundled = `other/${bundled}`;
    bundledNames.set(kind + name, bundled);
    entries[`${KIND_FOLDERS[kind]}/${bundled}`] = await readFile(locateFile(data, name, kind)).catch(
      (error: unknown) => {
        throw fileError(name, error);
      },
    );
  }
  const board = withFiles(preset.board, effects, ({ kind, name }) => bundledNames.get(kind + name) ?? name);
  entries['preset.json'] = Buffer.from(presetText({ ...preset, board }));
  // Stored, not compressed, so that the host is not held up.
  return zipSync(entries, { level: 0 });
}

/** Adds imported presets to a bank. One that is there already, the same in every way, is not added twice. */
export function withImported(
  shelf: Shelf,
  { presets, refused }: Imported,
  bank: string,
  effects: readonly EffectInfo[],
): { shelf: Shelf; ids: string[] } {
  if (presets.length === 0) throw new UserError(refused[0] ?? 'The file holds no preset.');
  let next = shelf;
  const ids = presets.map((given) => {
    // The import knew the built-in effects alone, and one of the player's own can name a file too.
    const preset = { ...given, board: withFiles(given.board, effects, ({ name }) => libraryNameOf(name)) };
    const isSame = (other: Preset): boolean =>
      other.name === preset.name && isDeepStrictEqual(fitSound(other, effects), fitSound(preset, effects));
    const known = [...next.presets].find(([, other]) => isSame(other));
    if (known) return known[0];
    const added = withNewPreset(next, withFreeName(next, { ...preset, ...fitSound(preset, effects) }), bank);
    next = added.shelf;
    return added.id;
  });
  return { shelf: next, ids };
}
