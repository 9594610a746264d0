<!-- A meter that can be pressed to set its level. -->
<script setup lang="ts">
import { useMeters } from '../store/meters';
import LevelMeter from './LevelMeter.vue';

defineProps<{ side: 'input' | 'output' }>();
const meters = useMeters();
</script>

<template>
  <div class="gauge">
    <span class="legend" aria-hidden="true">{{ side === 'input' ? 'In' : 'Out' }}</span>
    <LevelMeter
      v-if="side === 'input'"
      label="Input"
      :levels-db="meters.inputDb"
      :clipped="meters.inputClipped"
    />
    <LevelMeter v-else label="Output" :levels-db="meters.outputDb" :clipped="meters.outputClipped" />
    <button type="button" :title="side === 'input' ? 'Input and its level' : 'Master volume'" />
  </div>
</template>

<style scoped>
.gauge {
  position: relative;
  display: flex;
  flex: 0 1 clamp(150px, 19vw, 260px);
  align-items: center;
  gap: 6px;
  min-width: 44px;
  height: 44px;
}
button {
  position: absolute;
  inset: 0;
  outline-offset: -2px;
}
@media (max-width: 640px) {
  .gauge {
    --meter-height: 12px;
    display: grid;
    flex: 1;
    align-content: center;
    gap: 3px;
    margin-right: 4px;
  }
  .legend {
    font-size: 10px;
  }
}
</style>
