<script setup lang="ts">
defineProps<{ modelValue: boolean; label: string }>();
defineEmits<{ 'update:modelValue': [on: boolean] }>();
</script>

<template>
  <button
    type="button"
    class="toggle"
    role="switch"
    :aria-checked="modelValue"
    @click="$emit('update:modelValue', !modelValue)"
  >
    <span class="track" />
    <span>{{ label }}</span>
  </button>
</template>

<style scoped>
.toggle {
  display: inline-flex;
  align-items: center;
  gap: 8px;
  min-width: var(--target);
  min-height: var(--target);
  border-radius: var(--radius);
  text-align: left;
}
.toggle:disabled {
  opacity: 0.5;
}
.track {
  flex: none;
  width: 40px;
  height: 22px;
  padding: 3px;
  border-radius: 11px;
  background: var(--well);
  box-shadow: inset 0 0 0 1px var(--line-strong);
}
.track::before {
  content: '';
  display: block;
  width: 16px;
  height: 16px;
  border-radius: 50%;
  background: var(--muted);
  transition: translate 0.1s;
}
[aria-checked='true'] .track {
  background: var(--accent-fill);
  box-shadow: none;
}
[aria-checked='true'] .track::before {
  background: var(--on-accent);
  translate: 18px;
}
</style>
