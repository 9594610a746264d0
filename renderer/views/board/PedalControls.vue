<!-- All of a pedal's controls. The one that the keys turn is marked. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { Pedal } from '../../../shared/board';
import { useScreen } from '../../store/screen';
import PedalControl from './PedalControl.vue';
import { effectOf } from './pedals';

const props = defineProps<{ pedal: Pedal }>();
const screen = useScreen();
const ids = computed(() => Object.keys(effectOf(props.pedal).params));
</script>

<template>
  <div class="controls">
    <PedalControl
      v-for="id in ids"
      :id="id"
      :key="id"
      :pedal="pedal"
      :class="['control', { marked: id === screen.cursor.control }]"
      @focusin="screen.cursor = { pedal: pedal.id, control: id }"
    />
  </div>
</template>

<style scoped>
.controls {
  --knob-arc: var(--tint);
  --knob-cap: var(--cap);
  --knob-pointer: var(--cap-pointer);
  display: flex;
  flex-wrap: wrap;
  align-content: safe center;
  justify-content: center;
  gap: 2px 4px;
}
.control {
  min-width: 76px;
  padding: 5px 5px 0;
  border-radius: var(--radius);
}
.marked {
  background: var(--well);
  box-shadow: inset 0 -2px var(--tint);
}
@media (max-height: 560px), (max-width: 640px) {
  .control {
    min-width: 66px;
  }
}
</style>
