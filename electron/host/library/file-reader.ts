import { readFile } from 'node:fs/promises';
import type { FileReader } from '../../../native-audio/engine/plan';
import { UserError } from '../../../shared/errors';
import type { DataFolder } from '../data-folder';

/** Reads the files that pedals name. */
export function createFileReader(data: DataFolder): FileReader {
  return {
    readText: (file) => readFile(file, 'utf8'),
    readAudio: (file) =>
      Promise.reject(new UserError(`${file}: reading audio from ${data.root} is not built yet.`)),
  };
}
