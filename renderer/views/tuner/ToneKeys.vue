<script setup lang="ts">
import { noteName } from '../../../shared/notes';
import PushButton from '../../kit/PushButton.vue';
import SvgIcon from '../../kit/SvgIcon.vue';
import { useHost } from '../../store/host';
import NoteName from './NoteName.vue';

defineProps<{ notes: readonly number[]; heardNote?: number }>();
const host = useHost();

function press(note: number): void {
  void host.send({ type: 'tuner.tone', note: host.state.tuner.toneNote === note ? null : note });
}
</script>

<template>
  <div class="keys" role="group" aria-label="Reference tones">
    <PushButton
      v-for="(note, index) in notes"
      :key="index"
      :class="{ heard: note === heardNote }"
      :label="`Reference tone ${noteName(note, host.state.tuner.settings.naming)}`"
      :pressed="note === host.state.tuner.toneNote"
      @click="press(note)"
    >
      <SvgIcon name="speaker" :size="15" />
      <NoteName :note="note" />
    </PushButton>
  </div>
</template>

<style scoped>
.keys {
  display: flex;
  justify-content: center;
  gap: 6px;
}
.keys > .button {
  flex: 0 1 140px;
  min-height: 44px;
  padding: 0;
  font-size: 20px;
}
.heard {
  box-shadow: inset 0 -3px var(--accent);
}
.icon {
  opacity: 0.6;
}
@media (max-width: 640px) {
  .keys {
    gap: 3px;
  }
  .keys > .button {
    flex-direction: column;
    gap: 2px;
    min-height: 54px;
  }
}
</style>
