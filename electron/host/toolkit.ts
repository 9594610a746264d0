import { evaluateEffect } from '../../native-audio/effects/custom';
import { EFFECTS } from '../../native-audio/effects/registry';
import type { Toolkit } from '../../native-audio/engine/offline';
import { Preparer } from '../../native-audio/engine/plan';
import { loadKernels } from '../../native-audio/kernels/load';
import type { DataFolder } from './data-folder';
import { scanEffects } from './effects/folder';
import { createFileReader } from './library/file-reader';
import { Loader } from './loader/loader';

/**
 * The effects, kernels and files of one data folder, for offline work. The player's own effects then run on this
 * thread, so the host calls it only in workers. One that does not load is left out, and told to `warn`.
 */
export async function openToolkit(
  data: DataFolder,
  warn: (text: string) => void = () => undefined,
): Promise<Toolkit> {
  const kernels = loadKernels();
  const loader = new Loader(data, kernels);
  const effects = [...EFFECTS];
  for (const file of await scanEffects(data, loader).finally(() => loader.close())) {
    if ('problem' in file) warn(file.problem);
    else effects.push({ ...evaluateEffect(file.id, file.effect.source), ...file.effect });
  }
  return { effects, kernels, preparer: new Preparer(kernels, createFileReader(data)) };
}
