<script setup lang="ts">
import { computed, onMounted, ref, useTemplateRef } from 'vue';
import PushButton from './PushButton.vue';

const LETTERS = ['qwertyuiop', "asdfghjkl'", 'zxcvbnm-'];
const SIGNS = ['1234567890', '-+.,/%&#()', 'äöüßéèñç'];

const props = defineProps<{ text: string; numeric?: boolean }>();
const emit = defineEmits<{ type: [text: string]; enter: []; hide: [] }>();
const keyboard = useTemplateRef('keyboard');
const signs = ref(props.numeric);
const shifted = ref(false);
const rows = computed(() =>
  (signs.value ? SIGNS : LETTERS).map((row) =>
    [...row].map((key) => (shifted.value && key !== 'ß' ? key.toUpperCase() : key)),
  ),
);

// As a popover it lies over any dialog, and no scrolling box clips it.
onMounted(() => keyboard.value?.showPopover?.());

function type(key: string): void {
  emit('type', key);
  shifted.value = false;
}
</script>

<template>
  <div ref="keyboard" class="keyboard" popover="manual" role="group" aria-label="Keyboard" @mousedown.prevent>
    <p class="ellipsis" aria-hidden="true">{{ text }}</p>
    <div v-for="(row, index) in rows" :key="index" class="keys">
      <PushButton
        v-if="index === 2"
        icon="shift"
        label="Shift"
        :pressed="shifted"
        @click="shifted = !shifted"
      />
      <PushButton v-for="(key, place) in row" :key="place" @click="type(key)">{{ key }}</PushButton>
      <PushButton v-if="index === 2" icon="backspace" label="Backspace" @click="type('')" />
    </div>
    <div class="keys">
      <PushButton @click="signs = !signs">{{ signs ? 'abc' : '123' }}</PushButton>
      <PushButton class="space" @click="type(' ')">Space</PushButton>
      <PushButton icon="down" label="Hide the keyboard" @click="emit('hide')" />
      <PushButton kind="primary" @click="emit('enter')">Enter</PushButton>
    </div>
  </div>
</template>

<style scoped>
.keyboard {
  position: fixed;
  inset: auto 0 0;
  display: grid;
  gap: 4px;
  width: min(100%, 900px);
  margin: 0 auto;
  padding: 2px 4px 4px;
  border: 0;
  border-top: 1px solid var(--line-strong);
  background: var(--bg);
  color: var(--text);
  font-size: 18px;
}
p {
  height: 24px;
  color: var(--accent);
  text-align: center;
}
.keys {
  display: flex;
  gap: 4px;
}
.keys > button {
  flex: 1;
  min-width: 0;
  min-height: 44px;
  padding: 0;
}
.keys > .space {
  flex: 4;
}
</style>
