<!-- Makes a tuning of the player's own from the strings in use, or changes the one named `replaces`. -->
<script setup lang="ts">
import { ref } from 'vue';
import { messageOf } from '../../../shared/errors';
import { noteName } from '../../../shared/notes';
import { MAX_NAME_CHARACTERS } from '../../../shared/preset';
import { OPEN_STRING_NOTE, STRING_COUNT } from '../../../shared/tunings';
import ModalDialog from '../../kit/ModalDialog.vue';
import PushButton from '../../kit/PushButton.vue';
import TextField from '../../kit/TextField.vue';
import { useHost } from '../../store/host';
import NoteName from './NoteName.vue';

const FOURTH = 5;

const props = defineProps<{ from: readonly number[]; replaces?: string }>();
const emit = defineEmits<{ close: [] }>();
const host = useHost();
const name = ref(props.replaces ?? '');
const notes = ref([...props.from]);
const problem = ref('');

function addString(): void {
  const [lowest] = notes.value;
  if (lowest - FOURTH >= OPEN_STRING_NOTE.min) notes.value.unshift(lowest - FOURTH);
  else notes.value.push(Math.min(OPEN_STRING_NOTE.max, notes.value[notes.value.length - 1] + FOURTH));
}

async function save(): Promise<void> {
  const strings = notes.value.map((note) => noteName(note)).join(' ');
  try {
    await host.request({
      type: 'tuner.saveTuning',
      name: name.value.trim() || strings,
      strings,
      replaces: props.replaces,
    });
    emit('close');
  } catch (error) {
    problem.value = messageOf(error);
  }
}
</script>

<template>
  <ModalDialog :title="replaces ? 'Change the tuning' : 'New tuning'" @close="emit('close')">
    <TextField v-model="name" label="Name" :max-length="MAX_NAME_CHARACTERS" @enter="save" />
    <ol class="pegs" aria-label="Strings, from the thickest">
      <li v-for="(note, index) in notes" :key="index">
        <PushButton
          icon="up"
          :label="`Raise string ${notes.length - index}`"
          :disabled="note >= OPEN_STRING_NOTE.max"
          @click="notes[index]++"
        />
        <NoteName :note="note" />
        <PushButton
          icon="down"
          :label="`Lower string ${notes.length - index}`"
          :disabled="note <= OPEN_STRING_NOTE.min"
          @click="notes[index]--"
        />
      </li>
    </ol>
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
    <template #actions>
      <PushButton
        icon="minus"
        label="Remove a string"
        :disabled="notes.length <= STRING_COUNT.min"
        @click="notes.pop()"
        >String</PushButton
      >
      <PushButton
        icon="plus"
        label="Add a string"
        :disabled="notes.length >= STRING_COUNT.max"
        @click="addString"
        >String</PushButton
      >
      <PushButton kind="primary" @click="save">Save</PushButton>
    </template>
  </ModalDialog>
</template>

<style scoped>
.pegs {
  display: flex;
  flex-wrap: wrap;
  justify-content: center;
  gap: 12px 4px;
}
li {
  display: grid;
  justify-items: center;
  gap: 8px;
  font-size: 22px;
}
.problem {
  color: var(--bad);
}
</style>
