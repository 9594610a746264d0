import type { Host } from '../host';

export function startRecorder(host: Host): void {
  host.state.set('recorder', { recording: false });
}
