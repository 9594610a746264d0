import { isDeepStrictEqual } from 'node:util';
import type { State } from '../../shared/protocol';

export type Section = keyof State;

/** The one authoritative state. Sections are never changed in place, only replaced. */
export class StateStore {
  private readonly sections = {} as State;
  private readonly listeners = new Set<(section: Section) => void>();

  get all(): Readonly<State> {
    return this.sections;
  }

  get<Name extends Section>(name: Name): State[Name] {
    return this.sections[name];
  }

  /** Nobody is told of a value that equals the last. */
  set<Name extends Section>(name: Name, value: State[Name]): void {
    if (isDeepStrictEqual(this.sections[name], value)) return;
    this.sections[name] = value;
    for (const listener of [...this.listeners]) listener(name);
  }

  update<Name extends Section>(name: Name, changes: Partial<State[Name]> & object): void {
    this.set(name, { ...(this.sections[name] as object), ...changes } as State[Name]);
  }

  /** Calls back after each change of any section. Returns a function that stops it. */
  subscribe(listener: (section: Section) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Calls back now, if the section is set, and after each change of it. */
  watch<Name extends Section>(name: Name, listener: (value: State[Name]) => void): () => void {
    if (name in this.sections) listener(this.sections[name]);
    return this.subscribe((changed) => {
      if (changed === name) listener(this.sections[name]);
    });
  }
}
