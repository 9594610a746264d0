import { distance } from 'fastest-levenshtein';

/** The form in which names are compared: without letter case, outer spaces or Unicode spelling differences. */
export function foldName(name: string): string {
  return name.normalize('NFC').trim().toLowerCase();
}

export function findName<T extends string>(name: string, known: readonly T[]): T | undefined {
  const folded = foldName(name);
  return known.find((candidate) => foldName(candidate) === folded);
}

/** A sentence that offers the nearest known name, with a leading space; empty if none is known. */
export function suggestName(name: string, known: readonly string[]): string {
  const folded = foldName(name).slice(0, 100);
  const cost = (candidate: string): number =>
    folded.length > 2 && foldName(candidate).includes(folded) ? 0.5 : distance(folded, foldName(candidate));
  const [nearest] = [...known].sort((first, second) => cost(first) - cost(second));
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}

/** `Lead`, then `Lead 2` and so on: the first that is not taken, cut to fit the limit. */
export function freeName(wanted: string, taken: readonly string[], maxCharacters: number = Infinity): string {
  const folded = new Set(taken.map(foldName));
  let name = wanted;
  for (let count = 2; folded.has(foldName(name)); count++) {
    const suffix = ` ${count}`;
    name = wanted.slice(0, maxCharacters - suffix.length) + suffix;
  }
  return name;
}

/** A name as an id or a file's stem: `My Fuzz` is `my-fuzz`. It may be empty. */
export function slugOf(name: string): string {
  return foldName(name)
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
}
