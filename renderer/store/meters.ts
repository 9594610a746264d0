// The meters as an eye can follow them: peaks that fall slowly, and clip lights that linger.
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { SILENCE_DB } from '../../shared/units';
import { useFeed } from './feed';

const FALL_DB_PER_SECOND = 40;
const CLIP_LIGHT_MS = 1500;

export const useMeters = defineStore('meters', () => {
  const inputDb = shallowRef([SILENCE_DB]);
  const outputDb = shallowRef([SILENCE_DB, SILENCE_DB]);
  const inputClipped = shallowRef(false);
  const outputClipped = shallowRef(false);
  const lastMs = { reading: 0, inputClip: -Infinity, outputClip: -Infinity };

  const reading = useFeed('meters', (meters) => {
    const nowMs = performance.now();
    const fallDb = ((nowMs - lastMs.reading) / 1000) * FALL_DB_PER_SECOND;
    lastMs.reading = nowMs;
    inputDb.value = [Math.max(meters.inputPeakDb, inputDb.value[0] - fallDb)];
    outputDb.value = meters.outputPeakDb.map((db, side) => Math.max(db, outputDb.value[side] - fallDb));
    if (meters.inputClipped || meters.inputPeakDb >= 0) lastMs.inputClip = nowMs;
    if (meters.outputClipped) lastMs.outputClip = nowMs;
    inputClipped.value = nowMs - lastMs.inputClip < CLIP_LIGHT_MS;
    outputClipped.value = nowMs - lastMs.outputClip < CLIP_LIGHT_MS;
  });

  return { reading, inputDb, outputDb, inputClipped, outputClipped };
});
