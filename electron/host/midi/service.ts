import type { Host } from '../host';

export function startMidi(host: Host): void {
  host.state.set('midi', null);
}
