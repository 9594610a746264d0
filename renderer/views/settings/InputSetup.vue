<script setup lang="ts">
import ModalDialog from '../../kit/ModalDialog.vue';
import PushButton from '../../kit/PushButton.vue';
import { useHost } from '../../store/host';
import InputChoice from './InputChoice.vue';
import InputLevel from './InputLevel.vue';

defineEmits<{ close: [] }>();
const host = useHost();
</script>

<template>
  <ModalDialog title="Plug in and play" @close="$emit('close')">
    <p v-if="host.state.audio.awaitingInput" class="muted">
      Choose the input that your guitar is in. Until then it is muted, because a built-in microphone would
      feed back through the speakers.
    </p>
    <InputChoice />
    <InputLevel />
    <template #actions><PushButton kind="primary" @click="$emit('close')">Done</PushButton></template>
  </ModalDialog>
</template>
