import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Every file below a folder of the project, as absolute paths. */
export function filesUnder(folder) {
  const base = join(root, folder);
  if (!existsSync(base)) return [];
  return readdirSync(base, { recursive: true })
    .map((name) => join(base, name))
    .filter((path) => statSync(path).isFile());
}

export function isFresh(output, inputs) {
  if (!existsSync(output)) return false;
  const builtMs = statSync(output).mtimeMs;
  return inputs.every((input) => statSync(input).mtimeMs <= builtMs);
}
