<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';
import { scalePlaceOf, type ShownNote } from '../../../shared/tuner';
import { useCanvas, useFrames } from '../../kit/canvas';
import { drawDial } from './dial';
import { opacityOf, STATE_COLORS } from './states';
import { StrobePhase } from './strobe';

const NEEDLE_SECONDS = 0.05;

const props = defineProps<{ pitch?: ShownNote; pluckTime: number; toleranceCents: number }>();
const phase = new StrobePhase();
let needlePlace = 0;
let lastSeconds = 0;

const redraw = useCanvas(useTemplateRef('canvas'), (surface) => {
  const { pitch, toleranceCents } = props;
  const { turns, turnsPerSecond } = phase;
  const color = pitch && surface.colors[STATE_COLORS[pitch.state]];
  drawDial(surface, {
    color,
    strength: pitch ? opacityOf(pitch) : 0,
    needlePlace,
    turns,
    turnsPerSecond,
    toleranceCents,
  });
});

watch([() => props.pitch, () => props.toleranceCents], ([pitch]) => {
  if (pitch) phase.take(pitch, props.pluckTime, performance.now() / 1000);
  redraw();
});

useFrames((timeMs) => {
  const seconds = timeMs / 1000;
  const elapsed = seconds - lastSeconds;
  lastSeconds = seconds;
  if (!props.pitch) return;
  phase.advance(seconds);
  needlePlace += (scalePlaceOf(props.pitch.cents) - needlePlace) * (1 - Math.exp(-elapsed / NEEDLE_SECONDS));
  redraw();
});
</script>

<template>
  <canvas
    ref="canvas"
    role="img"
    aria-label="Strobe and needle. The bars stand still when the string is in tune."
  />
</template>

<style scoped>
canvas {
  display: block;
  width: 100%;
  height: 100%;
  min-height: 0;
}
</style>
