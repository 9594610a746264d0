<!-- All that a device without a valid token is shown. -->
<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { onMounted, ref } from 'vue';
import { messageOf } from '../../../shared/errors';
import { PAIR_FRAGMENT, type PairRequest } from '../../../shared/features/remote';
import { MAX_NAME_CHARACTERS } from '../../../shared/preset';
import PushButton from '../../kit/PushButton.vue';
import TextField from '../../kit/TextField.vue';
import { api } from '../../store/api';
import { useHost } from '../../store/host';

const host = useHost();
/** False on the machine's own port, where the address holds the token. */
const pairable = ref<boolean>();
const code = ref('');
const name = ref(/iPhone|iPad|Android/.exec(navigator.userAgent)?.[0] ?? 'Browser');
const problem = ref('');
const busy = ref(false);

async function pair(): Promise<void> {
  if (busy.value) return;
  busy.value = true;
  try {
    const request: PairRequest = { code: code.value, name: name.value.trim() || undefined };
    const response = await api('/api/pair', {}, { method: 'POST', body: JSON.stringify(request) });
    host.useToken(((await response.json()) as { token: string }).token);
  } catch (error) {
    problem.value = messageOf(error);
  }
  busy.value = false;
}

function pairByAddress(): void {
  if (!location.hash.startsWith(PAIR_FRAGMENT)) return;
  code.value = location.hash.slice(PAIR_FRAGMENT.length);
  history.replaceState(null, '', location.pathname);
  void pair();
}

useEventListener('hashchange', pairByAddress);
onMounted(async () => {
  pairByAddress();
  const response = await api('/api/pair').catch(() => undefined);
  pairable.value = response ? ((await response.json()) as { pairable: boolean }).pairable : true;
});
</script>

<template>
  <div v-if="pairable !== undefined" class="pairing">
    <header class="row">
      <img src="../../favicon.svg" alt="" width="40" height="40" />
      <h1>{{ pairable ? 'Pair with Tonebench' : 'Tonebench' }}</h1>
    </header>
    <template v-if="pairable">
      <p class="muted">
        Type the code that Tonebench shows under Settings, Phone. Without a screen, run
        <b>tonebench pair</b> on it.
      </p>
      <TextField
        v-model="code"
        class="code"
        label="Code"
        placeholder="0000 0000"
        numeric
        digits
        @enter="pair"
      />
      <TextField v-model="name" label="Name of this device" :max-length="MAX_NAME_CHARACTERS" @enter="pair" />
      <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
      <PushButton kind="primary" :disabled="busy" @click="pair">Pair</PushButton>
    </template>
    <p v-else>Open the whole address that Tonebench printed when it started. It holds this page's key.</p>
  </div>
</template>

<style scoped>
.pairing {
  display: grid;
  gap: 14px;
  width: min(400px, 100% - 24px);
  margin: auto;
  padding: 20px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--panel);
}
h1 {
  font-size: 24px;
}
.code :deep(input) {
  height: 56px;
  font-size: 32px;
  font-weight: 700;
  letter-spacing: 0.1em;
  text-align: center;
}
.problem {
  color: var(--bad);
}
</style>
