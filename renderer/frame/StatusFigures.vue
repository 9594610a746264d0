<script setup lang="ts">
import { computed } from 'vue';
import { useHost } from '../store/host';
import { useMeters } from '../store/meters';

const HEAVY_LOAD_PERCENT = 75;

const host = useHost();
const meters = useMeters();
const loadPercent = computed(() => Math.round(100 * (meters.reading?.load ?? 0)));
const dropouts = computed(() => (meters.reading?.lateBlocks ?? 0) + (meters.reading?.driverDropouts ?? 0));
const measured = computed(() => host.state.audio.measuredLatencyFrames !== null);
const latency = computed(() => {
  const { status, measuredLatencyFrames } = host.state.audio;
  if (!status.stream) return '–';
  const frames =
    (measuredLatencyFrames ?? status.stream.claimedLatencyFrames) + (meters.reading?.chainLatencyFrames ?? 0);
  return `${measured.value ? '' : '≈'}${((1000 * frames) / status.stream.sampleRateHz).toFixed(1)} ms`;
});
</script>

<template>
  <p class="figure" title="The share of each block's time that the effects take">
    <span class="legend">DSP</span>
    <b :class="{ bad: loadPercent >= HEAVY_LOAD_PERCENT }">{{ loadPercent }}%</b>
  </p>
  <button
    type="button"
    class="figure"
    title="Blocks that came too late. Press to count afresh."
    @click="host.send({ type: 'audio.resetCounts' })"
  >
    <span class="legend">Dropouts</span>
    <b :class="{ bad: dropouts > 0 }">{{ dropouts }}</b>
  </button>
  <a
    href="#lab"
    class="figure"
    draggable="false"
    :title="
      measured
        ? 'The measured round trip, with the pedals'
        : 'What the driver claims, with the pedals. The lab measures it.'
    "
  >
    <span class="legend">Latency</span>
    <b>{{ latency }}</b>
  </a>
</template>

<style scoped>
.figure {
  display: grid;
  flex: none;
  align-content: center;
  justify-items: center;
  min-width: 44px;
  height: 44px;
  outline-offset: -2px;
  color: var(--text);
  line-height: 1.15;
  text-decoration: none;
}
.legend {
  font-size: 10px;
}
.bad {
  color: var(--bad);
}
@media (max-width: 640px) {
  p.figure {
    min-width: 34px;
  }
  .figure {
    padding: 0 2px;
    font-size: 14px;
  }
}
</style>
