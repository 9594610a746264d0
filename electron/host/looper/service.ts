import type { Host } from '../host';

export function startLooper(host: Host): void {
  host.state.set('looper', { phase: 'empty' });
}
