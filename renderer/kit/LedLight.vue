<!-- `color` is any CSS colour. Its size is --led-size. -->
<script setup lang="ts">
const { color = '#ff4b3e' } = defineProps<{ on: boolean; color?: string }>();
</script>

<template>
  <span :class="['led', { on }]" :style="{ '--led': color }" />
</template>

<style scoped>
.led {
  display: inline-block;
  flex: none;
  width: var(--led-size, 10px);
  height: var(--led-size, 10px);
  border-radius: 50%;
  background: color-mix(in srgb, var(--led) 18%, #17181b);
  box-shadow: 0 0 0 1.5px rgb(0 0 0 / 55%);
}
.on {
  background: radial-gradient(circle at 45% 40%, #fff 5%, var(--led) 55%);
  box-shadow:
    0 0 0 1.5px rgb(0 0 0 / 45%),
    0 0 10px 3px var(--led);
}
</style>
