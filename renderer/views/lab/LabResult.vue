<!-- One measurement, or a few side by side. -->
<script setup lang="ts">
import { computed } from 'vue';
import { describeMeasurement, type Measurement } from '../../../shared/features/lab';
import PanelBox from '../../kit/PanelBox.vue';
import PlotFrame from '../analyser/PlotFrame.vue';
import { COMPARED_COLORS, dateOf, drawResponses, setupOf } from './plots';
import SweepTable from './SweepTable.vue';

const { measurements } = defineProps<{ measurements: Measurement[] }>();
const hasResponse = computed(() => measurements.some(({ quality }) => quality));
</script>

<template>
  <PanelBox :title="measurements.length > 1 ? 'Comparison' : 'Result'">
    <p v-if="measurements.length === 0" class="muted">Nothing has been measured yet.</p>
    <div class="results">
      <div v-for="(measurement, index) in measurements" :key="measurement.id" class="result">
        <p class="figure" :style="{ color: `var(--${COMPARED_COLORS[index]})` }">
          {{ measurement.roundTripMs.toFixed(2) }} <small>ms</small>
        </p>
        <p class="muted">{{ dateOf(measurement) }}<br />{{ setupOf(measurement) }}</p>
        <dl>
          <template v-for="[label, text] in describeMeasurement(measurement)" :key="label">
            <dt class="muted">{{ label }}</dt>
            <dd>{{ text }}</dd>
          </template>
        </dl>
        <SweepTable v-if="measurement.sweep" :sweep="measurement.sweep" :rate-hz="measurement.rate" />
      </div>
    </div>
    <PlotFrame
      v-if="hasResponse"
      class="response"
      title="Frequency response"
      :data="measurements"
      :draw="(surface) => drawResponses(surface, measurements)"
    />
  </PanelBox>
</template>

<style scoped>
.results {
  display: grid;
  gap: var(--gap);
  grid-template-columns: repeat(auto-fit, minmax(240px, 1fr));
}
.result {
  display: grid;
  align-content: start;
  gap: 8px;
  overflow-wrap: anywhere;
}
.figure {
  padding: 2px 14px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--well);
  font-size: 52px;
  font-weight: 700;
}
small {
  font-size: 22px;
}
dl {
  display: grid;
  gap: 2px 14px;
  grid-template-columns: max-content 1fr;
}
.response {
  height: 170px;
}
</style>
