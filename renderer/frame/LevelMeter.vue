<!-- A bar for each channel, and a clip light that stays lit long enough to be seen. -->
<script setup lang="ts">
import { computed } from 'vue';
import { clamp } from '../../shared/units';
import LedLight from '../kit/LedLight.vue';

const FLOOR_DB = -60;

const props = defineProps<{ label: string; levelsDb: number[]; clipped: boolean }>();
const loudestDb = computed(() => Math.round(clamp(Math.max(...props.levelsDb), FLOOR_DB, 0)));
</script>

<template>
  <span class="meter">
    <span
      class="bars"
      role="meter"
      :aria-label="`${label} level`"
      :aria-valuemin="FLOOR_DB"
      aria-valuemax="0"
      :aria-valuenow="loudestDb"
    >
      <span v-for="(levelDb, channel) in levelsDb" :key="channel" class="bar">
        <span :style="{ transform: `scaleX(${clamp(levelDb / FLOOR_DB, 0, 1).toFixed(3)})` }" />
      </span>
    </span>
    <LedLight
      :on="clipped"
      role="img"
      :aria-label="`${label} ${clipped ? 'is clipping' : 'is not clipping'}`"
    />
  </span>
</template>

<style scoped>
.meter {
  --led-size: 8px;
  display: flex;
  flex: 1;
  align-items: center;
  gap: 6px;
}
.bars {
  display: grid;
  flex: 1;
  gap: 2px;
  height: var(--meter-height, 14px);
  padding: 2px;
  border-radius: 3px;
  background: #08090a;
  contain: strict;
}
.bar {
  display: grid;
  background: linear-gradient(90deg, #2fbf6b 70%, #ffd045 80% 90%, #ff4b3e 96%);
  mask: repeating-linear-gradient(90deg, #000 0 3px, transparent 3px 4px);
}
.bar > span {
  background: rgb(16 18 20 / 88%);
  transform-origin: right;
  will-change: transform;
}
</style>
