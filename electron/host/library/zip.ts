import { unzipSync, type UnzipFileInfo } from 'fflate';
import { isUtf8 } from 'node:buffer';
import { messageOf, UserError } from '../../../shared/errors';
import { MAX_LIBRARY_FILE_BYTES } from './file-reader';

export const MAX_ZIP_ENTRIES = 20_000;
export const MAX_UNPACKED_BYTES = 2 * 1024 ** 3;

export interface ZipEntry {
  name: string;
  /** Left out for a file past the size limit. */
  bytes?: Uint8Array;
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 0x08;
}

/** macOS and Info-ZIP write UTF-8 names without the flag that says so. */
function spelled(name: string): string {
  const bytes = Buffer.from(name, 'latin1');
  return (bytes.toString('latin1') === name && isUtf8(bytes) ? bytes.toString('utf8') : name).replaceAll(
    '\\',
    '/',
  );
}

/** The wanted files of a zip, unpacked a batch at a time. */
export function* zipEntries(
  zip: Uint8Array,
  zipName: string,
  isWanted: (name: string) => boolean,
): Generator<ZipEntry> {
  const unzip = (filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(zip, { filter });
    } catch (error) {
      if (error instanceof UserError) throw error;
      throw new UserError(
        `${zipName}: the zip is damaged, cut off or encrypted (${messageOf(error)}). Download or pack it again.`,
      );
    }
  };
  const wanted: UnzipFileInfo[] = [];
  let count = 0;
  unzip((entry) => {
    if (++count > MAX_ZIP_ENTRIES)
      throw new UserError(`${zipName}: it holds more than ${MAX_ZIP_ENTRIES} files. Split it.`);
    const isLitter = /(^|\/)(__MACOSX\/|\.[^./])/.test(spelled(entry.name));
    if (!isLitter && isWanted(spelled(entry.name))) wanted.push(entry);
    return false;
  });
  if (wanted.reduce((sum, { originalSize }) => sum + originalSize, 0) > MAX_UNPACKED_BYTES) {
    throw new UserError(
      `${zipName}: it unpacks to more than ${MAX_UNPACKED_BYTES / 1024 ** 3} GB. Split it.`,
    );
  }
  for (let next = 0; next < wanted.length;) {
    const batch = new Set<string>();
    for (let bytes = 0; next < wanted.length && bytes < MAX_LIBRARY_FILE_BYTES; next++) {
      const { name, originalSize } = wanted[next];
      if (originalSize > MAX_LIBRARY_FILE_BYTES) yield { name: spelled(name) };
      else batch.add(name);
      bytes += originalSize;
    }
    const unpacked = unzip(
      ({ name, originalSize }) => originalSize <= MAX_LIBRARY_FILE_BYTES && batch.delete(name),
    );
    for (const [name, bytes] of Object.entries(unpacked)) yield { name: spelled(name), bytes };
  }
}
