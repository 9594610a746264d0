const isTree = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** `next`, with every part that equals that of `old` replaced by it, so that Vue redraws only what changed. */
export function keepUnchanged<T>(old: unknown, next: T): T {
  if (!isTree(old) || !isTree(next) || Array.isArray(old) !== Array.isArray(next)) return next;
  const tree: Record<string, unknown> = next;
  const oldKeys = Object.keys(old);
  const keys = Object.keys(tree);
  let same = keys.length === oldKeys.length;
  for (const [index, key] of keys.entries()) {
    if (Object.hasOwn(old, key)) tree[key] = keepUnchanged(old[key], tree[key]);
    same &&= key === oldKeys[index] && tree[key] === old[key];
  }
  return same ? (old as T) : next;
}
