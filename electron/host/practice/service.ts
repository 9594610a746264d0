import type { Host } from '../host';

export function startPractice(host: Host): void {
  host.state.set('practice', null);
}
