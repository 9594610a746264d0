<script setup lang="ts">
import { useLocalStorage } from '@vueuse/core';
import { computed } from 'vue';
import ButtonGroup from '../../kit/ButtonGroup.vue';
import PushButton from '../../kit/PushButton.vue';
import { useHost } from '../../store/host';
import { useScreen } from '../../store/screen';
import { placeOfPreset } from '../presets/actions';
import StageSwitch from './StageSwitch.vue';
import { EMPTY_TEXT, MODES, switchesFor, type Mode } from './switches';

const LOOPER_COLORS = { recording: '#ff4b3e', overdubbing: '#ffb340', playing: '#3ddc7c' } as Record<
  string,
  string | undefined
>;

const host = useHost();
const screen = useScreen();
const mode = useLocalStorage<Mode>('tonebench.stage', 'pedals');
const switches = computed(() => switchesFor(mode.value, host.state));
const looperColor = computed(() => LOOPER_COLORS[host.state.looper.phase]);
const caption = computed(() => {
  const { snapshots, snapshot, edited } = host.state.rig;
  return [placeOfPreset(host.state), snapshots[snapshot]?.name, edited && 'edited']
    .filter(Boolean)
    .join(' · ');
});
/** Rows of even length, of five at most on a wide screen. */
const columns = computed(() => {
  const count = switches.value.length;
  return Math.ceil(count / Math.min(3, Math.ceil(count / 5))) || 1;
});
</script>

<template>
  <div class="stage">
    <div class="tools">
      <PushButton icon="board" @click="screen.show('board')">Edit</PushButton>
      <p class="legend ellipsis">{{ caption }}</p>
      <ButtonGroup v-model="mode" label="The footswitches choose" :options="MODES" />
    </div>
    <div class="sign" :style="{ '--letters': Math.max(8, host.state.rig.name.length) }">
      <h1>{{ host.state.rig.name }}</h1>
    </div>
    <div class="switches" :style="{ '--columns': columns }">
      <StageSwitch v-for="{ key, ...stomp } in switches" :key="key" v-bind="stomp" />
      <p v-if="switches.length === 0" class="muted">{{ EMPTY_TEXT[mode] }}</p>
    </div>
    <div class="fixed">
      <StageSwitch label="Previous" icon="left" :command="{ type: 'preset.step', by: -1 }" />
      <StageSwitch label="Next" icon="right" :command="{ type: 'preset.step', by: 1 }" />
      <StageSwitch
        label="Looper"
        :on="!!looperColor"
        :color="looperColor"
        :command="{ type: 'looper.press' }"
      />
      <StageSwitch
        :label="`Tap ${Math.round(host.state.tempoBpm)}`"
        :beat-seconds="60 / host.state.tempoBpm"
        :command="{ type: 'tempo.tap' }"
      />
      <StageSwitch label="Tuner" icon="tuner" :command="{ type: 'tuner.open' }" />
    </div>
  </div>
</template>

<style scoped>
.stage {
  display: grid;
  gap: var(--gap);
  height: 100%;
  padding: var(--gap);
  grid-template: auto minmax(0, 3fr) minmax(0, 5fr) minmax(56px, 1.5fr) / minmax(0, 1fr);
}
.tools {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 4px 12px;
}
.tools p {
  font-size: clamp(15px, 3.4vh, 24px);
}
.tools .group {
  flex: none;
}
.sign {
  display: grid;
  overflow: hidden;
  container-type: size;
  place-items: center;
}
/* As large as fits on one line, or on two where that is larger. A letter is about half as wide as it is high. */
h1 {
  color: var(--accent);
  font-size: max(min(82cqh, 185cqw / var(--letters)), min(42cqh, 290cqw / var(--letters)));
  line-height: 1.1;
  overflow-wrap: anywhere;
  text-align: center;
}
.switches,
.fixed {
  display: grid;
  gap: var(--gap);
  grid-auto-rows: minmax(52px, 1fr);
  grid-template-columns: repeat(var(--columns, 5), minmax(0, 1fr));
}
.switches {
  overflow-y: auto;
}
.switches > p {
  font-size: 20px;
  place-self: center;
  text-align: center;
}
@media (max-width: 640px) {
  .stage {
    grid-template-rows: auto minmax(0, 2fr) minmax(0, 6fr) 84px;
  }
  .tools {
    flex-wrap: wrap;
  }
  .tools p {
    flex: 1 0 100%;
    order: 1;
    font-size: 15px;
    text-align: center;
  }
  .switches {
    grid-template-columns: repeat(min(2, var(--columns)), minmax(0, 1fr));
  }
}
</style>
