<!-- The one plot that says most about a pedal. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { Pedal } from '../../../shared/board';
import { effectOf } from '../board/pedals';
import PlotFrame from './PlotFrame.vue';
import { usePedalResponse } from './response';
import { blankPlot, characterPlot, hasMagnitude } from './response-plots';
import SpectrumPlot from './SpectrumPlot.vue';

const props = defineProps<{ pedal: Pedal }>();
const family = computed(() => effectOf(props.pedal).category);
const response = usePedalResponse(() => props.pedal);
const plot = computed(() => response.value && characterPlot(response.value, family.value));
</script>

<template>
  <PlotFrame v-if="plot" v-bind="plot" :data="plot" />
  <PlotFrame v-else-if="!response && family !== 'filter'" v-bind="blankPlot('Response')" />
  <SpectrumPlot
    v-else
    :pedal="pedal"
    :response="response && hasMagnitude(response, family) ? response : undefined"
  />
</template>
