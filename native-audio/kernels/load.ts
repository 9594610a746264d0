import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Kernels } from '../engine/arena';
import { unpackedPath } from '../install-paths';

/** Compiles every built kernel, taking the relaxed-SIMD variant where this V8 accepts it. */
export function loadKernels(): Kernels {
  const folder = unpackedPath('kernels');
  const kernels: Kernels = {};
  for (const file of existsSync(folder) ? readdirSync(folder) : []) {
    const name = /^([^.]+)\.wasm$/.exec(file)?.[1];
    if (!name) continue;
    const relaxed = readFileSync(join(folder, `${name}.relaxed.wasm`));
    kernels[name] = new WebAssembly.Module(
      WebAssembly.validate(relaxed) ? relaxed : readFileSync(join(folder, file)),
    );
  }
  return kernels;
}
