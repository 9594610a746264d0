import type { Host } from '../host';

export function startSystem(host: Host): void {
  host.state.set('system', null);
}
