import type { Host } from '../host';

export function startRemote(host: Host): void {
  host.state.set('remote', null);
}
