import type { ServerResponse } from 'node:http';
import { UserError } from '../../../shared/errors';

/** A UserError with a status other than 400. */
export class HttpError extends UserError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, {
    'Content-Type': 'application/json; charset=utf-8',
    'Cache-Control': 'no-store',
  });
  response.end(JSON.stringify(body));
}

/** The value of a Content-Disposition header that saves a file under any name. */
export function attachment(fileName: string): string {
  const escaped = encodeURIComponent(Buffer.from(fileName).toString()).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename*=UTF-8''${escaped}`;
}

export function sendDownload(
  response: ServerResponse,
  fileName: string,
  type: string,
  content: string | Uint8Array,
): void {
  response.writeHead(200, {
    'Content-Type': type,
    'Content-Disposition': attachment(fileName),
    'Cache-Control': 'no-store',
  });
  response.end(content);
}
