import type { Host } from '../host';

export function startLab(host: Host): void {
  host.state.set('lab', null);
}
