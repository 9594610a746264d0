import type { Host } from '../host';

export function startAnalyser(host: Host): void {
  host.state.set('analyser', null);
}
