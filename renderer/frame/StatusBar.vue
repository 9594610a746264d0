<script setup lang="ts">
import { useMeters } from '../store/meters';
import LevelMeter from './LevelMeter.vue';

const meters = useMeters();
</script>

<template>
  <footer class="status">
    <LevelMeter label="Input" :levels-db="meters.inputDb" :clipped="meters.inputClipped" />
    <LevelMeter label="Output" :levels-db="meters.outputDb" :clipped="meters.outputClipped" />
  </footer>
</template>

<style scoped>
.status {
  display: flex;
  gap: 16px;
  height: 45px;
  padding: 0 var(--gap);
  border-top: 1px solid var(--line);
  background: var(--panel);
  grid-area: status;
}
</style>
