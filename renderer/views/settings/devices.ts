import { computed, type ComputedRef } from 'vue';
import type { AudioDevice } from '../../../shared/audio';
import type { Option } from '../../kit/options';
import { useHost } from '../../store/host';

/** The devices of the chosen back end that have channels in one direction. */
export function useDevices(side: 'inputChannels' | 'outputChannels'): ComputedRef<AudioDevice[]> {
  const host = useHost();
  return computed(() => {
    const { backend } = host.state.audio.settings;
    const usable = host.state.devices.filter((device) => device[side] > 0);
    const cards = usable.filter((device) => device.backend !== 'null');
    const shown = backend === 'auto' ? (cards.at(0)?.backend ?? 'null') : backend;
    return usable.filter((device) => device.backend === shown);
  });
}

export function deviceOptions(devices: AudioDevice[], whenEmpty: string): Option<string>[] {
  const label = ({ name, hostApi }: AudioDevice): string =>
    name.includes(hostApi) ? name : `${name} (${hostApi})`;
  return [
    { value: '', label: whenEmpty },
    ...devices.map((device) => ({ value: device.name, label: label(device) })),
  ];
}
