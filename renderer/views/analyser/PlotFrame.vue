<!-- A screen with a title. `draw` runs again when its size, the theme or `data` changes. -->
<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';
import { useCanvas, type Surface } from '../../kit/canvas';

const props = defineProps<{ title: string; draw: (surface: Surface) => void; data?: unknown }>();
const redraw = useCanvas(useTemplateRef('canvas'), (surface) => props.draw(surface));
watch(() => props.data, redraw);
defineExpose({ redraw });
</script>

<template>
  <div class="plot">
    <canvas ref="canvas" role="img" :aria-label="title" />
    <div class="heading">
      <span class="legend">{{ title }}</span>
      <slot name="keys" />
    </div>
    <slot />
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--well);
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
}
.heading {
  position: absolute;
  top: 0;
  right: 0;
  display: flex;
  gap: 10px;
  padding: 3px 8px;
  border-bottom-left-radius: var(--radius);
  background: var(--well);
  font-size: 12px;
  white-space: nowrap;
  pointer-events: none;
}
</style>
