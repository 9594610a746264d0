<!-- The live spectra with their peaks held, and over them a pedal's magnitude, whose bands can be dragged. -->
<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { Pedal } from '../../../shared/board';
import { SPECTRUM, spectrumShare, type PedalResponse } from '../../../shared/features/analyser';
import { SILENCE_DB } from '../../../shared/units';
import type { Surface } from '../../kit/canvas';
import { useFeed } from '../../store/feed';
import { effectOf } from '../board/pedals';
import BandHandle from './BandHandle.vue';
import { bandsOf, GAIN_RANGE_DB } from './bands';
import { fillBelow, ruleAcross, ruleFrequencies, stroke, trace } from './plot';
import PlotFrame from './PlotFrame.vue';
import TraceKeys from './TraceKeys.vue';

const FLOOR_DB = -96;
const FALL_DB_PER_SECOND = { level: 60, peak: 12 };
const PEAK_HOLD_MS = 2000;

const props = defineProps<{ pedal?: Pedal; response?: PedalResponse }>();
const frame = useTemplateRef('frame');
const bands = computed(() => (props.pedal ? bandsOf(effectOf(props.pedal)) : []));
/** An amp's gain lies far off the scale, so the scale moves to it, unless bands are being placed on it. */
const middleDb = computed(() => {
  const peakDb = Math.max(SILENCE_DB, ...(props.response?.magnitudeDb ?? []));
  const gridDb = GAIN_RANGE_DB / 2;
  const fits = bands.value.length > 0 || Math.abs(peakDb) < GAIN_RANGE_DB;
  return fits ? 0 : gridDb * (Math.round(peakDb / gridDb) - 1);
});
const silence = (): Float32Array => new Float32Array(SPECTRUM.bands).fill(SILENCE_DB);
const sides = (['input', 'output'] as const).map((side) => ({
  side,
  levelsDb: silence(),
  peaksDb: silence(),
  peakTimesMs: new Float64Array(SPECTRUM.bands),
}));
let lastMs = 0;

useFeed('spectrum', (spectrum) => {
  const nowMs = performance.now();
  const seconds = (nowMs - lastMs) / 1000;
  lastMs = nowMs;
  for (const { side, levelsDb, peaksDb, peakTimesMs } of sides) {
    spectrum[side].forEach((db, band) => {
      levelsDb[band] = Math.max(db, levelsDb[band] - FALL_DB_PER_SECOND.level * seconds);
      if (db >= peaksDb[band]) peakTimesMs[band] = nowMs;
      const held = nowMs - peakTimesMs[band] < PEAK_HOLD_MS;
      peaksDb[band] = Math.max(db, peaksDb[band] - (held ? 0 : FALL_DB_PER_SECOND.peak * seconds));
    });
  }
  frame.value?.redraw();
});

function draw(surface: Surface): void {
  const { width, height, colors } = surface;
  const { response } = props;
  const levelY = (db: number): number => (db / FLOOR_DB) * height;
  const gainY = (db: number): number => (0.5 - (db - middleDb.value) / GAIN_RANGE_DB / 2) * height;
  const bandX = (band: number): number => ((band + 0.5) / SPECTRUM.bands) * width;
  ruleFrequencies(surface);
  for (const share of [0.25, 0.5, 0.75]) {
    ruleAcross(surface, share * height, `${share * FLOOR_DB} dBFS`);
    const gainDb = middleDb.value + (1 - 2 * share) * GAIN_RANGE_DB;
    if (response) ruleAcross(surface, share * height, `${gainDb > 0 ? '+' : ''}${gainDb} dB`, 'right');
  }
  for (const { side, levelsDb, peaksDb } of sides) {
    const color = side === 'input' ? colors.info : colors.accent;
    trace(surface, SPECTRUM.bands, bandX, (band) => levelY(peaksDb[band]));
    stroke(surface, color, 1, 0.4);
    trace(surface, SPECTRUM.bands, bandX, (band) => levelY(levelsDb[band]));
    stroke(surface, color, 1);
    if (side === 'output') fillBelow(surface, color, 0.45);
  }
  if (!response) return;
  const { frequenciesHz, magnitudeDb } = response;
  trace(
    surface,
    magnitudeDb.length,
    (point) => spectrumShare(frequenciesHz[point]) * width,
    (point) => gainY(magnitudeDb[point]),
  );
  stroke(surface, colors.text, response.exact ? 2 : 1);
}
</script>

<template>
  <PlotFrame ref="frame" title="Spectrum" :draw="draw" :data="response">
    <template #keys>
      <TraceKeys />
      <b v-if="response">Pedal’s magnitude</b>
    </template>
    <template v-if="pedal">
      <BandHandle v-for="band in bands" :key="band.name" :pedal="pedal" :band="band" />
    </template>
  </PlotFrame>
</template>
