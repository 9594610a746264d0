import type { Host } from '../host';

export function startTuner(host: Host): void {
  host.state.set('tuner', { open: false });
}
