import { constants, copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { messageOf } from '../../../shared/errors';
import { findName } from '../../../shared/names';
import type { DataFolder } from '../data-folder';
import { stampedPath } from './atomic-write';
import { Autosave } from './autosave';
import { loadDocument, readWith, writeDocument, type Format } from './document';
import { isRecord, loosen } from './loosen';

const FORMAT: Format<Record<string, unknown>> = {
  name: 'tonebench-settings',
  version: 1,
  read: (body) => body,
};

/** One feature's part of settings.json. */
export interface SettingsSection<T> {
  readonly value: T;
  /** Saves soon, if anything differs. */
  update(changes: Partial<T>): void;
  /** Called once `value` has gone back to the defaults. */
  onRestore(listener: () => void | Promise<void>): void;
}

/** settings.json. Sections that no feature asks for are kept as they are. */
export class Settings {
  private readonly autosave: Autosave;
  private readonly restorers: (() => void | Promise<void>)[] = [];

  static async open(data: DataFolder, warn: (text: string) => void): Promise<Settings> {
    const { value, writable } = await loadDocument(data, data.path('settings.json'), FORMAT, (text) =>
      warn(`${text} Tonebench started on default settings.`),
    );
    return new Settings(data, value ?? {}, writable, warn);
  }

  private constructor(
    private readonly data: DataFolder,
    private sections: Record<string, unknown>,
    private writable: boolean,
    private readonly warn: (text: string) => void,
  ) {
    this.autosave = new Autosave(async () => {
      if (this.writable) await writeDocument(data.path('settings.json'), FORMAT, this.sections);
    }, warn);
  }

  /** A field that the file lacks takes its default, so a later release can add fields. */
  section<T extends object>(name: string, schema: z.ZodType<T>, defaults: T): SettingsSection<T> {
    const key = findName(name, Object.keys(this.sections)) ?? name;
    const section = {
      value: this.read(key, schema, defaults),
      update: (changes: Partial<T>): void => {
        const next = { ...section.value, ...changes };
        if (isDeepStrictEqual(next, section.value)) return;
        this.sections[key] = section.value = next;
        this.autosave.changed();
      },
      onRestore: (listener: () => void | Promise<void>): void => void this.restorers.push(listener),
    };
    this.restorers.unshift(() => void (section.value = defaults));
    return section;
  }

  async restoreDefaults(): Promise<void> {
    await this.flush();
    this.keepCopy('trash');
    this.writable = true;
    this.sections = {};
    this.autosave.changed();
    for (const restore of this.restorers) await restore();
    await this.flush();
  }

  flush(): Promise<void> {
    return this.autosave.flush();
  }

  private read<T extends object>(key: string, schema: z.ZodType<T>, defaults: T): T {
    const stored = loosen(schema, this.sections[key] ?? {});
    try {
      return readWith(schema, isRecord(stored) ? { ...defaults, ...stored } : stored);
    } catch (error) {
      let outcome = 'The file is left as it is.';
      try {
        outcome = `The file was set aside as ${this.keepCopy('damaged')}.`;
        this.sections[key] = defaults;
        this.autosave.changed();
      } catch {
        this.writable = false;
      }
      this.warn(
        `settings.json: in "${key}", ${messageOf(error)}. ${outcome} These settings started on their defaults.`,
      );
      return defaults;
    }
  }

  private keepCopy(folder: string): string {
    const path = this.data.path('settings.json');
    const copy = stampedPath(this.data.path(folder), path);
    mkdirSync(this.data.path(folder), { recursive: true });
    if (existsSync(path)) copyFileSync(path, copy, constants.COPYFILE_EXCL);
    return copy;
  }
}
