<script setup lang="ts">
import { computed } from 'vue';
import { spacedCode, type PairedDevice } from '../../../shared/features/remote';
import { confirmAction } from '../../kit/ask';
import PanelBox from '../../kit/PanelBox.vue';
import PushButton from '../../kit/PushButton.vue';
import ToggleSwitch from '../../kit/ToggleSwitch.vue';
import { useHost } from '../../store/host';
import QrCode from './QrCode.vue';

const host = useHost();
const pairing = computed(() => host.state.pairing);
const timeOf = (iso: string): string => new Date(iso).toLocaleTimeString([], { timeStyle: 'short' });
const dateOf = (iso: string): string => new Date(iso).toLocaleDateString([], { dateStyle: 'medium' });

async function switchTo(on: boolean): Promise<void> {
  await host.send({ type: 'remote.switch', on });
  if (host.state.remote.on && pairing.value?.devices.length === 0) await host.send({ type: 'remote.offer' });
}

async function revoke({ id, name }: PairedDevice): Promise<void> {
  const text = 'It is cut off at once, and needs a new code to come back.';
  if (await confirmAction({ title: `Revoke ${name}?`, text, action: 'Revoke' }))
    await host.send({ type: 'remote.revoke', pairing: id });
}
</script>

<template>
  <PanelBox title="Phone" icon="phone">
    <template #actions>
      <PushButton v-if="pairing?.offer" @click="host.send({ type: 'remote.withdraw' })"
        >Withdraw the code</PushButton
      >
      <PushButton
        v-else-if="pairing && host.state.remote.on"
        icon="plus"
        @click="host.send({ type: 'remote.offer' })"
      >
        Pair a device
      </PushButton>
    </template>
    <template v-if="pairing">
      <ToggleSwitch
        :model-value="host.state.remote.on"
        label="Let paired phones connect"
        @update:model-value="switchTo"
      />
      <div v-if="pairing.offer" class="offer">
        <QrCode :text="pairing.offer.url" label="QR code that pairs a phone" />
        <div>
          <p>Scan this with the phone's camera. Or open</p>
          <p v-for="url in pairing.urls" :key="url">
            <b>{{ url }}</b>
          </p>
          <p>on the same network, and type</p>
          <output aria-label="Pairing code">{{ spacedCode(pairing.offer.code) }}</output>
          <p class="muted">It pairs one device, until {{ timeOf(pairing.offer.expiresAt) }}.</p>
        </div>
      </div>
      <p v-else-if="host.state.remote.on">
        Paired devices open <b>{{ pairing.urls.join(' or ') }}</b>
      </p>
      <ul v-if="pairing.devices.length > 0" class="devices" aria-label="Paired devices">
        <li v-for="device in pairing.devices" :key="device.id">
          <b class="ellipsis">{{ device.name }}</b>
          <span class="muted">{{ dateOf(device.pairedAt) }}</span>
          <PushButton :label="`Revoke ${device.name}`" @click="revoke(device)">Revoke</PushButton>
        </li>
      </ul>
      <p class="muted">
        The link is not encrypted: others on the same network can read it, and so take control. Use a network
        that you trust.
      </p>
    </template>
    <p v-else class="muted">
      This device is paired. Pairings are made and revoked on the Tonebench machine itself.
    </p>
  </PanelBox>
</template>

<style scoped>
p {
  overflow-wrap: anywhere;
}
.offer {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  justify-content: center;
  gap: 16px;
  padding: var(--gap);
  border-radius: var(--radius);
  background: var(--well);
}
.offer > div {
  flex: 1 1 240px;
}
output {
  color: var(--accent);
  font-size: 42px;
  font-weight: 700;
  letter-spacing: 0.06em;
}
.devices {
  display: grid;
  gap: 4px;
}
li {
  display: grid;
  align-items: center;
  gap: 10px;
  grid-template-columns: minmax(0, 1fr) auto auto;
}
</style>
