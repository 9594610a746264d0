<!-- A titled box. The `actions` slot stands at the right of the title. -->
<script setup lang="ts">
import type { IconName } from './icons';
import SvgIcon from './SvgIcon.vue';

defineProps<{ title: string; icon?: IconName }>();
</script>

<template>
  <section class="panel" :aria-label="title">
    <header class="row">
      <SvgIcon v-if="icon" :name="icon" />
      <h2 class="ellipsis">{{ title }}</h2>
      <slot name="actions" />
    </header>
    <slot />
  </section>
</template>

<style scoped>
.panel {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
  min-width: 0;
  padding: calc(var(--gap) + 2px);
  border: 1px solid var(--line);
  border-radius: 12px;
  background: var(--panel);
}
header > svg {
  color: var(--accent);
}
h2 {
  margin-right: auto;
}
</style>
