import { EFFECTS } from '../../native-audio/effects/registry';
import type { Toolkit } from '../../native-audio/engine/offline';
import { Preparer } from '../../native-audio/engine/plan';
import { loadKernels } from '../../native-audio/kernels/load';
import type { DataFolder } from './data-folder';
import { createFileReader } from './library/file-reader';

/** The effects, kernels and files of one data folder. */
export async function openToolkit(data: DataFolder): Promise<Toolkit> {
  const kernels = loadKernels();
  return { effects: EFFECTS, kernels, preparer: new Preparer(kernels, createFileReader(data)) };
}
