<script setup lang="ts">
import { useTemplateRef } from 'vue';
import { SCOPE } from '../../../shared/features/analyser';
import type { Surface } from '../../kit/canvas';
import { useFeed } from '../../store/feed';
import { ruleAcross, ruleDown, stroke, trace } from './plot';
import PlotFrame from './PlotFrame.vue';
import TraceKeys from './TraceKeys.vue';

const GRID_MS = 5;
/** The scale follows the peak up at once, and down by this factor a reading. */
const SCALE_FALL = 0.985;
const LEAST_SCALE = 0.01;
const HEADROOM = 1.15;

const frame = useTemplateRef('frame');
let scale = LEAST_SCALE;

const scope = useFeed('scope', ({ input, output }) => {
  scale = Math.max(LEAST_SCALE, scale * SCALE_FALL);
  input.forEach((sample, point) => (scale = Math.max(scale, Math.abs(sample), Math.abs(output[point]))));
  frame.value?.redraw();
});

function draw(surface: Surface): void {
  const { width, height, colors } = surface;
  const y = (sample: number): number => (0.5 - sample / scale / HEADROOM / 2) * height;
  for (let ms = GRID_MS; ms < SCOPE.spanMs; ms += GRID_MS)
    ruleDown(surface, (ms / SCOPE.spanMs) * width, `${ms} ms`);
  ruleAcross(surface, y(0));
  ruleAcross(surface, y(scale / 2), (scale / 2).toPrecision(2));
  for (const side of ['input', 'output'] as const) {
    const samples = scope.value?.[side] ?? [];
    trace(
      surface,
      samples.length,
      (point) => (point / SCOPE.points) * width,
      (point) => y(samples[point]),
    );
    stroke(surface, side === 'input' ? colors.info : colors.accent, 1.5);
  }
}
</script>

<template>
  <PlotFrame ref="frame" title="Scope" :draw="draw">
    <template #keys><TraceKeys /></template>
  </PlotFrame>
</template>
