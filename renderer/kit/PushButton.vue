<!-- With `label` and no content it is an icon button. With `pressed` it is a latching one. -->
<script setup lang="ts">
import type { IconName } from './icons';
import SvgIcon from './SvgIcon.vue';

const { kind = 'plain', pressed = undefined } = defineProps<{
  icon?: IconName;
  label?: string;
  kind?: 'plain' | 'primary' | 'danger' | 'quiet';
  pressed?: boolean;
}>();
</script>

<template>
  <button
    type="button"
    :class="['button', kind, { worded: $slots.default }]"
    :aria-label="label"
    :title="label"
    :aria-pressed="pressed"
  >
    <SvgIcon v-if="icon" :name="icon" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  min-width: var(--target);
  min-height: var(--target);
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
  box-shadow: inset 0 1px var(--sheen);
  font-weight: 700;
  white-space: nowrap;
}
.worded {
  padding: 0 12px;
}
.quiet {
  border-color: transparent;
  background: none;
  box-shadow: none;
}
.danger {
  color: var(--bad);
}
.primary,
.button[aria-pressed='true'] {
  border-color: transparent;
  background: var(--accent-fill);
  color: var(--on-accent);
}
.button:active:enabled {
  translate: 0 1px;
}
.button:disabled {
  opacity: 0.4;
}
@media (hover: hover) {
  .button:hover:enabled {
    border-color: var(--line-strong);
  }
}
</style>
