<script setup lang="ts">
import { ref, watch } from 'vue';
import LevelMeter from '../../frame/LevelMeter.vue';
import PushButton from '../../kit/PushButton.vue';
import { useFeed } from '../../store/feed';
import { useHost } from '../../store/host';
import { useMeters } from '../../store/meters';
import { LevelCheck, type Verdict } from './level-check';
import LevelKnob from './LevelKnob.vue';

const ADVICE: Record<Verdict, string> = {
  silent: 'Play as hard as you will. Nothing is coming in yet.',
  weak: 'Too weak: drives and amps will sound thin.',
  good: 'The level is good.',
  hot: 'Too loud: it is about to clip.',
  clipping: 'Clipping at the sound card. Turn down the gain knob on the card itself.',
};

const host = useHost();
const meters = useMeters();
const verdict = ref<Verdict>('silent');
const idealGainDb = ref(0);
let check = new LevelCheck();

watch(
  () => host.state.audio,
  () => (check = new LevelCheck()),
);
useFeed('meters', (reading) => {
  const report = check.add(reading, host.state.levels.inputGainDb, performance.now());
  verdict.value = report.verdict;
  idealGainDb.value = report.idealGainDb;
});
</script>

<template>
  <div class="level">
    <div class="gauge">
      <LevelMeter label="Guitar" :levels-db="meters.inputDb" :clipped="meters.inputClipped" />
      <p :class="verdict" role="status">{{ ADVICE[verdict] }}</p>
      <PushButton
        :kind="verdict === 'weak' || verdict === 'hot' ? 'primary' : 'plain'"
        :disabled="verdict === 'silent' || verdict === 'clipping'"
        @click="host.send({ type: 'levels.set', inputGainDb: idealGainDb })"
      >
        Set the gain for me
      </PushButton>
    </div>
    <LevelKnob control="inputGainDb" />
  </div>
</template>

<style scoped>
.level {
  --meter-height: 20px;
  display: flex;
  align-items: center;
  gap: 16px;
}
.gauge {
  display: grid;
  flex: 1;
  gap: 6px;
}
p {
  min-height: 2.6em;
  font-weight: 700;
}
.good {
  color: var(--good);
}
.weak,
.hot {
  color: var(--warn);
}
.clipping {
  color: var(--bad);
}
</style>
