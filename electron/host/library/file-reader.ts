import { readFile } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import type { FileReader } from '../../../native-audio/engine/plan';
import { readAudio } from '../../files/audio-reader';
import { fileError } from '../../files/input-file';
import type { DataFolder } from '../data-folder';

/** Reads the files that pedals name. */
export function createFileReader(data: DataFolder): FileReader {
  const find = (file: string): string => (existsSync(data.path(file)) ? data.path(file) : file);
  return {
    readText: (file) => readFile(find(file), 'utf8').catch((error) => Promise.reject(fileError(file, error))),
    readAudio: (file, _kind, maxSeconds) => readAudio(find(file), maxSeconds, file),
  };
}
