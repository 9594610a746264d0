import { rm, writeFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { fileError } from '../../files/input-file';
import type { DataFolder } from '../data-folder';
import { scratchPath } from '../storage/scratch';
import { HttpError } from './responses';

/** A request's body, refused as soon as it is known to be too long. */
export async function* limitedBody(request: IncomingMessage, maxBytes: number): AsyncGenerator<Buffer> {
  const limit = maxBytes >= 2 ** 20 ? `${maxBytes / 2 ** 20} MB` : `${maxBytes} bytes`;
  const tooLarge = new HttpError(413, `The upload is larger than the limit of ${limit}.`);
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge;
  let bytes = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    if ((bytes += (chunk as Buffer).length) > maxBytes) throw tooLarge;
    yield chunk as Buffer;
  }
}

/** Streams a request's body to a scratch file, which the caller moves or removes. The client has no say in its path. */
export async function receiveFile(
  request: IncomingMessage,
  data: DataFolder,
  maxBytes: number,
): Promise<string> {
  const path = await scratchPath(data);
  try {
    await writeFile(path, limitedBody(request, maxBytes));
    return path;
  } catch (error) {
    await rm(path, { force: true });
    throw fileError('The upload', error);
  }
}
