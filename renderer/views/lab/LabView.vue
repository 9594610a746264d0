<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { useHost } from '../../store/host';
import LabControls from './LabControls.vue';
import LabHistory from './LabHistory.vue';
import LabResult from './LabResult.vue';

const { state } = useHost();
/** The ids of the measurements on show. With none picked, the newest is. */
const picked = ref<string[]>([]);
const shown = computed(() => {
  const found = state.lab.history.filter(({ id }) => picked.value.includes(id));
  return found.length > 0 ? found : state.lab.history.slice(0, 1);
});
watch(
  () => state.lab.history[0]?.id,
  () => (picked.value = []),
);
</script>

<template>
  <div class="page lab">
    <LabControls />
    <LabResult :measurements="shown" />
    <LabHistory v-if="state.lab.history.length > 0" v-model="picked" class="history" />
  </div>
</template>

<style scoped>
@media (min-width: 1100px) {
  .lab {
    grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
  }
  .history {
    grid-column: 1 / -1;
  }
}
</style>
