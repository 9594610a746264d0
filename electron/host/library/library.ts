import { rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { MAX_UPLOAD_BYTES, type LibraryFile } from '../../../shared/features/library';
import type { DataFolder } from '../data-folder';
import { receiveFile } from '../server/uploads';
import { WorkerCalls } from '../worker-calls';
import type { Imported } from './import';
import type { LibraryApi } from './library.worker';

const TIMEOUT_SECONDS = 900;

/** The player's captures and responses. */
export class Library {
  private readonly worker: WorkerCalls<LibraryApi>;

  constructor(
    private readonly data: DataFolder,
    private readonly listed: (files: LibraryFile[]) => void,
  ) {
    this.worker = new WorkerCalls('library', data.root);
  }

  async refresh(): Promise<void> {
    this.listed(await this.worker.call('list', [], TIMEOUT_SECONDS));
  }

  /** Imports an upload. */
  async receive(request: IncomingMessage, name: string, withPresets: boolean): Promise<Imported> {
    const path = await receiveFile(request, this.data, MAX_UPLOAD_BYTES);
    try {
      return await this.worker.call('import', [path, name, withPresets], TIMEOUT_SECONDS);
    } finally {
      await rm(path, { force: true });
      await this.refresh();
    }
  }

  close(): Promise<void> {
    return this.worker.close();
  }
}
