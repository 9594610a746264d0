<!-- Open while it is mounted: show it with v-if, and take it away on `close`. The `actions` slot is its foot. -->
<script setup lang="ts">
import { onBeforeUnmount, onMounted, useTemplateRef } from 'vue';
import PushButton from './PushButton.vue';

defineProps<{ title: string; wide?: boolean }>();
const emit = defineEmits<{ close: [] }>();
const dialog = useTemplateRef('dialog');
let downOutside = false;

onMounted(() => dialog.value?.showModal());
// Closing, unlike removal, gives the focus back to whatever had it.
onBeforeUnmount(() => dialog.value?.close());

function notePointer(event: PointerEvent): void {
  downOutside = event.target === dialog.value;
}

function closeIfOutside(event: MouseEvent): void {
  if (downOutside && event.target === dialog.value) emit('close');
}
</script>

<template>
  <dialog
    ref="dialog"
    :class="{ wide }"
    :aria-label="title"
    @cancel.self.prevent="emit('close')"
    @pointerdown="notePointer"
    @click="closeIfOutside"
  >
    <header>
      <h2 class="ellipsis">{{ title }}</h2>
      <PushButton icon="close" label="Close" kind="quiet" @click="emit('close')" />
    </header>
    <div class="body"><slot /></div>
    <footer v-if="$slots.actions" class="row"><slot name="actions" /></footer>
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: flex;
  flex-direction: column;
  width: 440px;
  max-width: calc(100vw - 16px);
  max-height: 82dvh;
  margin: 9dvh auto auto;
  padding: 0;
  border: 1px solid var(--line);
  border-radius: 14px;
  background: var(--panel);
  box-shadow: var(--shadow);
  color: var(--text);
  font: 500 15px/1.3 var(--font);
  text-align: left;
  text-transform: none;
}
dialog.wide {
  width: 980px;
}
dialog::backdrop {
  background: rgb(0 0 0 / 60%);
}
header {
  display: flex;
  align-items: center;
  justify-content: space-between;
  padding: 6px 6px 0 16px;
}
.body {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
  min-height: 0;
  padding: 6px 16px 14px;
  overflow: hidden auto;
  overflow-wrap: anywhere;
}
footer {
  justify-content: flex-end;
  padding: 0 16px 14px;
}
@media (max-height: 560px), (max-width: 640px) {
  dialog[open] {
    max-height: calc(100dvh - 16px);
    margin-top: 8px;
  }
}
</style>
