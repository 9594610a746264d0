<script setup lang="ts">
import { computed } from 'vue';
import { MAX_DESCRIPTION_CHARACTERS } from '../../../shared/preset';
import { askName, askText } from '../../kit/ask';
import ModalDialog from '../../kit/ModalDialog.vue';
import PushButton from '../../kit/PushButton.vue';
import SelectBox from '../../kit/SelectBox.vue';
import { download } from '../../store/api';
import { useHost } from '../../store/host';
import { useToasts } from '../../store/toasts';

const { id: preset } = defineProps<{ id: string }>();
const emit = defineEmits<{ close: [] }>();
const host = useHost();
const toasts = useToasts();

const place = computed(() => {
  for (const bank of host.state.banks) {
    const index = bank.presets.findIndex(({ id }) => id === preset);
    if (index >= 0) return { bank, index, ...bank.presets[index] };
  }
  return undefined;
});

function rename(old: string): void {
  void askName('Rename the preset', old, (name) => host.request({ type: 'preset.rename', preset, name }));
}

function describe(value: string): void {
  void askText({
    title: 'Describe the preset',
    label: 'Description',
    value,
    maxLength: MAX_DESCRIPTION_CHARACTERS,
    submit: (description) => host.request({ type: 'preset.describe', preset, description }),
  });
}

function move(bank: string, index?: number): void {
  const last = host.state.banks.find(({ name }) => name === bank)?.presets.length ?? 0;
  void host.send({ type: 'preset.move', preset, bank, index: index ?? last });
}

function save(query: Record<string, string>): void {
  void toasts.attempt(download('/api/presets/export', { preset, ...query }));
}

function finish(type: 'preset.duplicate' | 'preset.delete'): void {
  void host.send({ type, preset });
  emit('close');
}
</script>

<template>
  <ModalDialog v-if="place" :title="place.name" @close="emit('close')">
    <p v-if="place.description" class="muted">{{ place.description }}</p>
    <div class="choices">
      <PushButton icon="edit" @click="rename(place.name)">Rename</PushButton>
      <PushButton icon="info" @click="describe(place.description)">Describe</PushButton>
      <PushButton icon="up" :disabled="place.index === 0" @click="move(place.bank.name, place.index - 1)"
        >Move up</PushButton
      >
      <PushButton
        icon="down"
        :disabled="place.index === place.bank.presets.length - 1"
        @click="move(place.bank.name, place.index + 1)"
      >
        Move down
      </PushButton>
      <PushButton icon="download" @click="save({})">Export</PushButton>
      <PushButton icon="download" @click="save({ bundle: '1' })">Export with files</PushButton>
      <PushButton icon="copy" @click="finish('preset.duplicate')">Duplicate</PushButton>
      <PushButton icon="trash" kind="danger" @click="finish('preset.delete')">Delete</PushButton>
    </div>
    <SelectBox
      :model-value="place.bank.name"
      label="Bank"
      :options="host.state.banks.map(({ name }) => name)"
      @update:model-value="move($event)"
    />
    <p class="muted">Undo takes any of these changes back.</p>
  </ModalDialog>
</template>

<style scoped>
.choices {
  display: grid;
  gap: 6px;
  grid-template-columns: 1fr 1fr;
}
</style>
