import { DeviceFault, type Backend } from '../../../native-audio/backends/backend';
import { naudiodonBackend } from '../../../native-audio/backends/naudiodon';
import { nullBackend } from '../../../native-audio/backends/null';
import { portAudioBackend } from '../../../native-audio/backends/portaudio';
import type { AudioDevice, AudioSettings, BackendName } from '../../../shared/audio';

export type Backends = Record<BackendName, Backend>;

export const REAL_BACKENDS: Backends = {
  portaudio: portAudioBackend(),
  naudiodon: naudiodonBackend,
  null: nullBackend,
};

/** Runs `use` on the chosen back end; for `auto`, on the first that is installed and can reach sound cards. */
export async function withBackend<Result>(
  backends: Backends,
  choice: AudioSettings['backend'],
  use: (backend: Backend) => Promise<Result>,
): Promise<Result> {
  if (choice !== 'auto') return use(backends[choice]);
  const isUnavailable = (error: unknown): boolean =>
    error instanceof DeviceFault && error.kind === 'unavailable';
  return use(backends.portaudio).catch((first) => {
    if (!isUnavailable(first)) throw first;
    return use(backends.naudiodon).catch((second) => Promise.reject(isUnavailable(second) ? first : second));
  });
}

/** The devices that can be chosen. With `null` they are those of `auto`, so that there is a way back. */
export function listDevices(
  backends: Backends,
  choice: AudioSettings['backend'],
  signal?: AbortSignal,
): Promise<AudioDevice[]> {
  return withBackend(backends, choice === 'null' ? 'auto' : choice, (backend) => backend.list(signal));
}
