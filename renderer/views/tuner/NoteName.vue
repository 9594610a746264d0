<script setup lang="ts">
import { computed } from 'vue';
import { spellNote } from '../../../shared/notes';
import { useHost } from '../../store/host';

const { note } = defineProps<{ note: number }>();
const host = useHost();
const spelling = computed(() => spellNote(note, host.state.tuner.settings.naming));
</script>

<template>
  <span :class="['note-name', host.state.tuner.settings.naming]"
    >{{ spelling.natural }}<sup v-if="spelling.sharp">#</sup><sub>{{ spelling.octave }}</sub></span
  >
</template>

<style scoped>
.note-name {
  font-weight: 700;
  line-height: 1;
  white-space: nowrap;
}
sup,
sub {
  font-size: max(0.45em, 12px);
  line-height: 0;
  vertical-align: baseline;
}
sup {
  position: relative;
  top: -0.45em;
  font-size: max(0.6em, 13px);
}
</style>
