<!-- Stands round every control that MIDI can learn. Layouts count on its one root, a grid that the control fills. -->
<script setup lang="ts">
import type { LearnTarget } from './target';

defineProps<{ target: LearnTarget }>();
</script>

<template>
  <div class="learnable"><slot /></div>
</template>

<style scoped>
.learnable {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
}
</style>
