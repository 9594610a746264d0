import { readFile, rm } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { EFFECTS } from '../../../native-audio/effects/registry';
import type { FileKind } from '../../../shared/controls';
import { messageOf, UserError } from '../../../shared/errors';
import { MAX_UPLOAD_BYTES, type LibraryImport } from '../../../shared/features/library';
import type { Preset } from '../../../shared/preset';
import { InputFile } from '../../files/input-file';
import type { DataFolder } from '../data-folder';
import { PRESET_FORMAT } from '../presets/format';
import { writeAtomically } from '../storage/atomic-write';
import { parseDocument } from '../storage/document';
import { scratchPath } from '../storage/scratch';
import { describeFile, kindOf } from './describe';
import { findInLibrary, libraryFolder, MAX_LIBRARY_FILE_BYTES, tooLargeError } from './file-reader';
import { KIND_FOLDERS, libraryNameOf } from './names';
import { withFiles } from './references';
import { isZip, zipEntries, type ZipEntry } from './zip';

export interface Imported extends LibraryImport {
  /** Not stored yet. The files that they name are the library's. */
  presets: Preset[];
}

/** Never replaces a file: the same content is there already, and other content gets a numbered name. */
async function addFile(data: DataFolder, kind: FileKind, wanted: string, bytes: Uint8Array): Promise<string> {
  const trial = await scratchPath(data);
  try {
    await writeAtomically(trial, bytes);
    await describeFile(trial, wanted, kind);
  } finally {
    await rm(trial, { force: true });
  }
  const extension = posix.extname(wanted);
  for (let count = 1; ; count++) {
    const name = count === 1 ? wanted : `${wanted.slice(0, -extension.length)} ${count}${extension}`;
    const existing = findInLibrary(data, name, kind);
    if (existing === undefined) await writeAtomically(join(libraryFolder(data, kind), name), bytes);
    else if (
      !(await readFile(existing).then(
        (content) => content.equals(bytes),
        () => false,
      ))
    )
      continue;
    return name;
  }
}

async function readEntries(
  path: string,
  name: string,
  isWanted: (name: string) => boolean,
): Promise<Iterable<ZipEntry>> {
  const file = await InputFile.open(path, name);
  try {
    const packed = isZip(await file.read(0, 4));
    if (!packed && file.bytes > MAX_LIBRARY_FILE_BYTES) return [{ name }];
    if (file.bytes > MAX_UPLOAD_BYTES)
      throw new UserError(`${name}: it is larger than ${MAX_UPLOAD_BYTES / 2 ** 20} MB. Split it.`);
    const bytes = await file.read(0, file.bytes);
    return packed ? zipEntries(bytes, name, isWanted) : [{ name, bytes }];
  } finally {
    await file.close();
  }
}

/** Puts a capture, a response or a zip of them into the library. With `withPresets`, it reads preset files too. */
export async function importFile(
  data: DataFolder,
  path: string,
  fileName: string,
  withPresets: boolean,
): Promise<Imported> {
  const imported: Imported = { added: [], refused: [], presets: [] };
  const storedNames = new Map<string, string>();
  const isWanted = (name: string): boolean =>
    kindOf(name) !== undefined || (withPresets && /\.json$/i.test(name));
  for (const { name, bytes } of await readEntries(path, fileName, isWanted)) {
    const kind = kindOf(name);
    try {
      if (kind === undefined && !withPresets)
        throw new UserError(
          `${name}: the library takes .nam captures, WAV, AIFF and FLAC responses, and zips of them.`,
        );
      if (!bytes) throw tooLargeError(name);
      if (kind === undefined) {
        imported.presets.push(parseDocument(bytes, PRESET_FORMAT, name));
        continue;
      }
      // A bundle keeps its files in the library's own folders, perhaps inside one that re-packing added.
      const wanted = libraryNameOf(name).replace(new RegExp(`^([^/]+/)??${KIND_FOLDERS[kind]}/`), '');
      const stored = await addFile(data, kind, wanted, bytes);
      storedNames.set(kind + wanted, stored);
      imported.added.push({ kind, name: stored });
    } catch (error) {
      imported.refused.push(messageOf(error));
    }
  }
  // A preset from elsewhere reaches nothing outside the library.
  imported.presets = imported.presets.map((preset) => ({
    ...preset,
    board: withFiles(
      preset.board,
      EFFECTS,
      ({ kind, name }) => storedNames.get(kind + libraryNameOf(name)) ?? libraryNameOf(name),
    ),
  }));
  return imported;
}
