import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { filesUnder, isFresh, root } from './files.js';

const HEAP_PAGES = 8192; // HEAP_BYTES of native-audio/engine/arena.ts, in 64 KiB pages
const FLAGS = [
  ...['-O3', '--runtime', 'stub', '--noAssert', '--uncheckedBehavior', 'always', '--use', 'abort='],
  ...['--importMemory', '--noExportMemory', '--sharedMemory', '--initialMemory', '1'],
  ...['--maximumMemory', String(HEAP_PAGES)],
];
const VARIANTS = [
  { suffix: '', flags: ['--enable', 'simd,threads'] },
  { suffix: '.relaxed', flags: ['--enable', 'simd,threads,relaxed-simd'] },
];

/** Compiles each NAME.kernel.ts twice: for plain SIMD, and for relaxed SIMD with its fused multiply-add. */
export async function build() {
  const sources = filesUnder('native-audio/kernels/assembly');
  mkdirSync(join(root, 'out/kernels'), { recursive: true });
  for (const source of sources.filter((path) => path.endsWith('.kernel.ts'))) {
    for (const { suffix, flags } of VARIANTS) {
      const output = join(root, 'out/kernels', `${basename(source, '.kernel.ts')}${suffix}.wasm`);
      if (isFresh(output, [...sources, fileURLToPath(import.meta.url)])) continue;
      const { main } = await import('assemblyscript/asc');
      const { error, stderr } = await main([source, '-o', output, ...FLAGS, ...flags]);
      if (error) throw new Error(`${source} does not compile:\n${stderr}`);
    }
  }
}
