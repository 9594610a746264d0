<!-- One line of text. On a touchscreen with no keyboard of its own, it brings one. -->
<script setup lang="ts">
import { ref, useId, useTemplateRef } from 'vue';
import { useScreen } from '../store/screen';
import type { IconName } from './icons';
import ScreenKeyboard from './ScreenKeyboard.vue';
import SvgIcon from './SvgIcon.vue';

const props = defineProps<{
  label: string;
  hideLabel?: boolean;
  placeholder?: string;
  icon?: IconName;
  maxLength?: number;
  autofocus?: boolean;
  /** The keyboard opens on digits. */
  numeric?: boolean;
  /** A phone's own keyboard shows digits alone. */
  digits?: boolean;
}>();
const text = defineModel<string>({ required: true });
const emit = defineEmits<{ enter: [] }>();
const screen = useScreen();
const input = useTemplateRef('input');
const focused = ref(false);
const id = useId();

function focus(): void {
  focused.value = true;
  if (props.autofocus) input.value?.select();
}

/** Empty text rubs out. */
function type(typed: string): void {
  const field = input.value;
  if (!field) return;
  const end = field.selectionEnd ?? field.value.length;
  let start = field.selectionStart ?? end;
  if (!typed && start === end) start -= [...field.value.slice(0, end)].at(-1)?.length ?? 0;
  if (field.value.length - (end - start) + typed.length > (props.maxLength ?? Infinity)) return;
  field.setRangeText(typed, start, end, 'end');
  text.value = field.value;
}

function finish(): void {
  input.value?.blur();
  emit('enter');
}
</script>

<template>
  <div class="field">
    <label :for="id" :class="hideLabel ? 'visually-hidden' : 'legend'">{{ label }}</label>
    <SvgIcon v-if="icon" :name="icon" :size="18" />
    <input
      :id="id"
      ref="input"
      v-model="text"
      type="text"
      autocomplete="off"
      spellcheck="false"
      :placeholder="placeholder"
      :maxlength="maxLength"
      :autofocus="autofocus"
      :inputmode="screen.needsKeyboard ? 'none' : digits ? 'numeric' : undefined"
      @focus="focus"
      @blur="focused = false"
      @keydown.enter.prevent="$event.isComposing || emit('enter')"
    />
    <ScreenKeyboard
      v-if="focused && screen.needsKeyboard"
      :text="text"
      :numeric="numeric"
      @type="type"
      @enter="finish"
      @hide="input?.blur()"
    />
  </div>
</template>

<style scoped>
.field {
  position: relative;
  display: grid;
  gap: 4px;
  min-width: 0;
}
input {
  width: 100%;
  height: var(--target);
  padding: 0 10px;
  border: 1px solid var(--line-strong);
  border-radius: var(--radius);
  outline-offset: -1px;
  background: var(--well);
  color: var(--text);
  /* Phones zoom in on anything smaller. */
  font-size: 16px;
}
input::placeholder {
  color: var(--muted);
}
.field > svg {
  position: absolute;
  bottom: calc(var(--target) / 2 - 9px);
  left: 10px;
  color: var(--muted);
  pointer-events: none;
}
svg + input {
  padding-left: 34px;
}
</style>
