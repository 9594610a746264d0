<script setup lang="ts">
import { computed, ref } from 'vue';
import { inSignalOrder } from '../../../shared/board';
import { chosenBy } from '../../../shared/keys';
import ButtonGroup from '../../kit/ButtonGroup.vue';
import SelectBox from '../../kit/SelectBox.vue';
import { useHost } from '../../store/host';
import { useScreen } from '../../store/screen';
import PedalControls from '../board/PedalControls.vue';
import { effectOf, finishOf, nameOf } from '../board/pedals';
import PlotFrame from './PlotFrame.vue';
import { usePedalResponse } from './response';
import { blankPlot, hasMagnitude, phasePlot, shapePlot } from './response-plots';
import ScopePlot from './ScopePlot.vue';
import SpectrogramPlot from './SpectrogramPlot.vue';
import SpectrumPlot from './SpectrumPlot.vue';

const TABS = ['Spectrum', 'Spectrogram', 'Scope', 'Phase', 'Shape'] as const;
type Tab = (typeof TABS)[number];

const host = useHost();
const screen = useScreen();
const tab = ref<Tab>('Spectrum');
const shows = (name: Tab): boolean => !screen.compact || tab.value === name;

const pedal = computed(() => chosenBy(host.state, screen.cursor)?.pedal);
const pedals = computed(() =>
  inSignalOrder(host.state.rig.board.pedals).map((each) => ({ value: each.id, label: nameOf(each) })),
);
const family = computed(() => (pedal.value ? effectOf(pedal.value).category : 'utility'));
const response = usePedalResponse(() => pedal.value);
const linear = computed(() =>
  response.value && hasMagnitude(response.value, family.value) ? response.value : undefined,
);

const phase = computed(() => (linear.value ? phasePlot(linear.value) : blankPlot('No phase to show')));
const shape = computed(() => (response.value ? shapePlot(response.value, family.value) : blankPlot('Shape')));
</script>

<template>
  <div :class="['analyser', { compact: screen.compact }]">
    <ButtonGroup v-if="screen.compact" v-model="tab" class="tabs" label="Plot" :options="TABS" />
    <SpectrumPlot v-if="shows('Spectrum')" class="spectrum" :pedal="pedal" :response="linear" />
    <PlotFrame v-if="shows('Shape')" v-bind="shape" :data="shape" />
    <SpectrogramPlot v-if="shows('Spectrogram')" />
    <ScopePlot v-if="shows('Scope')" />
    <PlotFrame v-if="shows('Phase')" v-bind="phase" :data="phase" />
    <section v-if="pedal" v-bind="finishOf(effectOf(pedal))" class="pedal" aria-label="Chosen pedal">
      <SelectBox
        :model-value="pedal.id"
        label="Pedal"
        :options="pedals"
        @update:model-value="screen.cursor = { pedal: $event, control: null }"
      />
      <PedalControls :key="pedal.id" :pedal="pedal" />
    </section>
  </div>
</template>

<style scoped>
.analyser {
  display: grid;
  gap: var(--gap);
  height: 100%;
  padding: var(--gap);
  grid-template: minmax(0, 3fr) minmax(0, 2fr) / repeat(3, minmax(0, 1fr));
}
.spectrum {
  grid-column: span 2;
}
.pedal {
  --knob-size: 48px;
  display: grid;
  align-items: center;
  gap: 8px;
  padding: 4px 8px;
  border-radius: var(--radius);
  background: var(--panel);
  grid-column: 1 / -1;
  grid-template-columns: 130px minmax(0, 1fr);
}
.compact {
  gap: 4px;
  padding: 4px 6px;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}
.compact .spectrum {
  grid-column: auto;
}
@media (max-height: 560px) {
  .pedal {
    --knob-size: 44px;
    padding-block: 0;
  }
  .pedal .controls {
    flex-wrap: nowrap;
    justify-content: safe center;
    overflow-x: auto;
  }
}
@media (max-width: 640px) {
  .pedal {
    grid-template-columns: minmax(0, 1fr);
  }
  .pedal .controls {
    max-height: 230px;
    overflow-y: auto;
  }
}
</style>
