import { useDocumentVisibility } from '@vueuse/core';
import { computed, onScopeDispose, shallowRef, watch, type ComputedRef } from 'vue';
import type { Pedal } from '../../../shared/board';
import type { PedalResponse } from '../../../shared/features/analyser';
import { useHost } from '../../store/host';
import { effectOf } from '../board/pedals';

/** A pedal's response, following its knobs. One question is out at a time, so a slow answer builds no queue. */
export function usePedalResponse(pedal: () => Pedal | undefined): ComputedRef<PedalResponse | undefined> {
  const host = useHost();
  const visibility = useDocumentVisibility();
  const latest = shallowRef<{ id: string; response?: PedalResponse }>();
  let asking = false;
  let stale = false;

  async function refresh(): Promise<void> {
    stale = visibility.value === 'visible';
    if (asking) return;
    asking = true;
    while (stale) {
      stale = false;
      const id = pedal()?.id;
      if (id === undefined) break;
      // A pedal that cannot be measured has its problem shown on the board.
      const response = await host.request({ type: 'analyser.response', pedal: id }).catch(() => undefined);
      latest.value = { id, response };
    }
    asking = false;
  }

  const effect = computed(() => {
    const chosen = pedal();
    return chosen && effectOf(chosen);
  });
  const rateHz = (): number | undefined => host.state.audio.status.stream?.sampleRateHz;
  const problem = (): string | undefined => host.state.chain.problems[pedal()?.id ?? ''];
  watch([pedal, effect, problem, rateHz, () => host.state.tempoBpm, () => host.link, visibility], refresh, {
    immediate: true,
  });
  onScopeDispose(() => (stale = false));
  return computed(() => (latest.value?.id === pedal()?.id ? latest.value?.response : undefined));
}
