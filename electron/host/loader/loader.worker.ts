// Reads files, designs filters and tries the player's own code, so that neither the host nor the audio thread waits.
import { statSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { evaluateEffect } from '../../../native-audio/effects/custom';
import { EFFECTS } from '../../../native-audio/effects/registry';
import type { Kernels } from '../../../native-audio/engine/arena';
import { Preparer, rebuildValues, type PreparedPedal } from '../../../native-audio/engine/plan';
import { isFileControl, type Values } from '../../../shared/controls';
import { findEffect } from '../../../shared/values';
import { DataFolder } from '../data-folder';
import { inspectEffect, type InspectedEffect } from '../effects/inspect';
import { createFileReader, locateFile } from '../library/file-reader';
import { answerCalls } from '../worker-calls';
import { loadStandIn } from './stand-in';

const CACHE_BYTES = 96 * 1024 * 1024;
const CACHE_ENTRIES = 500;

export interface PedalRequest {
  effect: string;
  source: string | undefined;
  values: Values;
  inputChannels: 1 | 2;
  sampleRateHz: number;
}

const { dataRoot, kernels } = workerData as { dataRoot: string; kernels: Kernels };
const data = new DataFolder(dataRoot);
const preparer = new Preparer(kernels, createFileReader(data));
/** Least recently used first. */
const cache = new Map<string, PreparedPedal>();

function remember(key: string, prepared: PreparedPedal): void {
  cache.delete(key);
  cache.set(key, prepared);
  let bytes = [...cache.values()].reduce((sum, { image }) => sum + image.byteLength, 0);
  for (const [oldKey, { image }] of cache) {
    if (bytes <= CACHE_BYTES && cache.size <= CACHE_ENTRIES) break;
    cache.delete(oldKey);
    bytes -= image.byteLength;
  }
}

async function prepare(request: PedalRequest): Promise<PreparedPedal> {
  const { source, values, inputChannels, sampleRateHz } = request;
  const effect =
    source === undefined ? findEffect(request.effect, EFFECTS) : evaluateEffect(request.effect, source);
  const fileStamps = Object.entries(effect.params).map(([id, control]) => {
    if (!isFileControl(control) || values[id] === '') return null;
    const path = locateFile(data, String(values[id]), control.file);
    const { size, mtimeMs } = statSync(path);
    return [path, size, mtimeMs];
  });
  const key = JSON.stringify([{ ...request, values: rebuildValues(effect, values) }, fileStamps]);
  const prepared =
    cache.get(key) ?? (await preparer.prepare({ effect, values, inputChannels }, sampleRateHz));
  remember(key, prepared);
  return prepared;
}

const api = {
  prepare,
  loadStandIn,
  inspect: (id: string, typescript: string): Promise<InspectedEffect> =>
    inspectEffect(id, typescript, { kernels, preparer }),
};
export type LoaderApi = typeof api;

answerCalls(api);
