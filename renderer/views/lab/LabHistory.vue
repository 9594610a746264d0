<script setup lang="ts">
import PanelBox from '../../kit/PanelBox.vue';
import PushButton from '../../kit/PushButton.vue';
import { download } from '../../store/api';
import { useHost } from '../../store/host';
import { useToasts } from '../../store/toasts';
import PlotFrame from '../analyser/PlotFrame.vue';
import { COMPARED_COLORS, dateOf, drawHistory, setupOf } from './plots';

const picked = defineModel<string[]>({ required: true });
const { state, send } = useHost();
const toasts = useToasts();

function toggle(id: string): void {
  picked.value = picked.value.includes(id)
    ? picked.value.filter((other) => other !== id)
    : [...picked.value, id].slice(-COMPARED_COLORS.length);
}
</script>

<template>
  <PanelBox title="History">
    <template #actions>
      <PushButton
        v-for="format in ['csv', 'json']"
        :key="format"
        icon="download"
        @click="toasts.attempt(download('/api/lab/export', { format }))"
      >
        {{ format.toUpperCase() }}
      </PushButton>
    </template>
    <PlotFrame
      class="trend"
      title="Round trip"
      :data="state.lab.history"
      :draw="(surface) => drawHistory(surface, state.lab.history)"
    >
      <template #keys><b class="measured">Measured</b><b class="claimed">Claimed</b></template>
    </PlotFrame>
    <ul class="entries">
      <li v-for="measurement in state.lab.history" :key="measurement.id">
        <b>{{ measurement.roundTripMs.toFixed(2) }} ms</b>
        <span class="muted">{{ dateOf(measurement) }} · {{ setupOf(measurement) }}</span>
        <PushButton :pressed="picked.includes(measurement.id)" @click="toggle(measurement.id)"
          >Compare</PushButton
        >
        <PushButton
          kind="quiet"
          icon="trash"
          :label="`Delete the measurement of ${dateOf(measurement)}`"
          @click="send({ type: 'lab.delete', measurement: measurement.id })"
        />
      </li>
    </ul>
  </PanelBox>
</template>

<style scoped>
.trend {
  height: 130px;
}
.measured {
  color: var(--accent);
}
.claimed {
  color: var(--info);
}
li {
  display: grid;
  align-items: center;
  gap: 10px;
  padding: 4px 0;
  border-top: 1px solid var(--line);
  overflow-wrap: anywhere;
  grid-template-columns: 64px minmax(0, 1fr) auto auto;
}
</style>
