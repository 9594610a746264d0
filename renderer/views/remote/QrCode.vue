<script setup lang="ts">
import { encode } from 'uqr';
import { computed } from 'vue';

const QUIET_MODULES = 4;

const props = defineProps<{ text: string; label: string }>();
const code = computed(() => encode(props.text, { ecc: 'M', border: QUIET_MODULES }));
const outline = computed(() =>
  code.value.data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join(''),
);
</script>

<template>
  <svg :viewBox="`0 0 ${code.size} ${code.size}`" role="img" :aria-label="label" shape-rendering="crispEdges">
    <path :d="outline" fill="#000" />
  </svg>
</template>

<style scoped>
/* A camera needs dark on light, in either theme. */
svg {
  flex: none;
  width: 185px;
  border-radius: var(--radius);
  background: #fff;
}
</style>
