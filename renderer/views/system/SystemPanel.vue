<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ThrottleCause } from '../../../shared/features/system';
import { confirmAction } from '../../kit/ask';
import PanelBox from '../../kit/PanelBox.vue';
import PushButton from '../../kit/PushButton.vue';
import { useFeed } from '../../store/feed';
import { useHost } from '../../store/host';
import { useToasts } from '../../store/toasts';
import GpioMappings from './GpioMappings.vue';

const CAUSES: Record<ThrottleCause, string> = {
  'low-voltage': 'low voltage (use a stronger supply)',
  'clock-capped': 'clock capped',
  throttled: 'slowed down',
  hot: 'too hot (add cooling)',
};

const host = useHost();
const toasts = useToasts();
const health = useFeed('health');
const shuttingDown = ref(false);

const throttling = computed(() => {
  if (!health.value?.throttling) return undefined;
  const { now, sinceBoot } = health.value.throttling;
  const list = (causes: ThrottleCause[]): string => causes.map((cause) => CAUSES[cause]).join(', ');
  if (now.length > 0) return `Now: ${list(now)}`;
  return sinceBoot.length > 0 ? `Earlier: ${list(sinceBoot)}` : 'None';
});

async function shutDown(): Promise<void> {
  const text = 'The sound stops until the power is switched off and on again.';
  if (!(await confirmAction({ title: 'Shut the pedal down?', text, action: 'Shut down' }))) return;
  await toasts.attempt(host.request({ type: 'system.shutDown' }).then(() => (shuttingDown.value = true)));
}
</script>

<template>
  <PanelBox v-if="host.state.system.pedal || health?.cpuCelsius != null" title="System" icon="power">
    <template #actions>
      <PushButton v-if="host.state.system.pedal" kind="danger" icon="power" @click="shutDown"
        >Shut down</PushButton
      >
    </template>
    <p v-if="shuttingDown" role="status">Shutting down.</p>
    <dl v-if="health">
      <div>
        <dt class="legend">CPU temperature</dt>
        <dd>{{ health.cpuCelsius === null ? 'Not reported' : `${Math.round(health.cpuCelsius)} °C` }}</dd>
      </div>
      <div>
        <dt class="legend">Throttling</dt>
        <dd>{{ throttling ?? 'Not reported' }}</dd>
      </div>
    </dl>
    <GpioMappings v-if="host.state.system.pedal" />
  </PanelBox>
</template>

<style scoped>
dl {
  display: flex;
  flex-wrap: wrap;
  gap: 8px 32px;
  margin: 0;
}
dd {
  margin: 0;
}
</style>
