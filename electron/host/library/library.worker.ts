// Lists and imports captures and responses, which takes seconds for a large collection.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import type { FileKind } from '../../../shared/controls';
import { messageOf } from '../../../shared/errors';
import type { LibraryFile } from '../../../shared/features/library';
import { DataFolder } from '../data-folder';
import { answerCalls } from '../worker-calls';
import { describeFile, kindOf } from './describe';
import { libraryFolder } from './file-reader';
import { importFile, type Imported } from './import';
import { KIND_FOLDERS, MAX_FOLDER_DEPTH } from './names';

const data = new DataFolder(workerData as string);
const byName = new Intl.Collator('en', { numeric: true }).compare;
/** By path, size and time, so that a file is read once. */
const described = new Map<string, LibraryFile>();

async function* listFolder(kind: FileKind, parts: string[]): AsyncGenerator<LibraryFile> {
  const folder = join(libraryFolder(data, kind), ...parts);
  for (const entry of (await readdir(folder).catch(() => [])).sort(byName)) {
    const path = join(folder, entry);
    const stats = entry.startsWith('.') ? undefined : await stat(path).catch(() => undefined);
    if (stats?.isDirectory() && parts.length < MAX_FOLDER_DEPTH) yield* listFolder(kind, [...parts, entry]);
    if (!stats?.isFile() || kindOf(entry) !== kind) continue;
    const key = `${path} ${stats.size} ${stats.mtimeMs}`;
    const file = described.get(key) ?? {
      kind,
      name: [...parts, entry].join('/'),
      bytes: stats.size,
      modifiedMs: stats.mtimeMs,
      details: {},
      problem: '',
    };
    if (!described.has(key)) {
      await describeFile(path, file.name, kind).then(
        (details) => (file.details = details),
        (error: unknown) => (file.problem = messageOf(error)),
      );
      described.set(key, file);
    }
    yield file;
  }
}

const api = {
  async list(): Promise<LibraryFile[]> {
    const files: LibraryFile[] = [];
    for (const kind of Object.keys(KIND_FOLDERS) as FileKind[]) {
      for await (const file of listFolder(kind, [])) files.push(file);
    }
    return files;
  },
  import: (path: string, name: string, withPresets: boolean): Promise<Imported> =>
    importFile(data, path, name, withPresets),
};
export type LibraryApi = typeof api;

answerCalls(api);
