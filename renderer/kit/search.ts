import { foldName } from '../../shared/names';

export function hasEveryWord(text: string, query: string): boolean {
  const folded = foldName(text);
  return foldName(query)
    .split(/\s+/)
    .every((word) => folded.includes(word));
}
