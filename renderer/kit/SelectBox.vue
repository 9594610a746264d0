<!-- It shows the model alone, so a choice that the host refuses springs back. -->
<script setup lang="ts" generic="T extends string | number">
import { computed, useId } from 'vue';
import { toOptions, type Options } from './options';
import SvgIcon from './SvgIcon.vue';

const props = defineProps<{
  modelValue: T;
  label: string;
  options: Options<T>;
  hideLabel?: boolean;
  disabled?: boolean;
}>();
const emit = defineEmits<{ 'update:modelValue': [value: T] }>();
const id = useId();

const shown = computed(() => {
  const options = toOptions(props.options);
  const value = props.modelValue;
  return options.some((option) => option.value === value)
    ? options
    : [{ value, label: String(value) }, ...options];
});

function choose(event: Event): void {
  const select = event.target as HTMLSelectElement;
  const { value } = shown.value[select.selectedIndex];
  select.value = String(props.modelValue);
  emit('update:modelValue', value);
}
</script>

<template>
  <div class="select">
    <label :for="id" :class="hideLabel ? 'visually-hidden' : 'legend'">{{ label }}</label>
    <select :id="id" :value="modelValue" :disabled="disabled" @change="choose">
      <option v-for="option in shown" :key="option.value" :value="option.value">{{ option.label }}</option>
    </select>
    <SvgIcon name="down" :size="14" />
  </div>
</template>

<style scoped>
.select {
  position: relative;
  display: grid;
  gap: 4px;
  min-width: 0;
}
select {
  width: 100%;
  min-width: var(--target);
  height: var(--target);
  padding: 0 30px 0 10px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  appearance: none;
  background: var(--raised);
  color: var(--text);
  text-overflow: ellipsis;
}
select:disabled {
  opacity: 0.5;
}
svg {
  position: absolute;
  right: 10px;
  bottom: calc(var(--target) / 2 - 7px);
  color: var(--muted);
  pointer-events: none;
}
</style>
