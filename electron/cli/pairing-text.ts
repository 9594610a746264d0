// Pairing for a machine without a screen.
import { renderUnicodeCompact } from 'uqr';
import { CODE, spacedCode, type Offer } from '../../shared/features/remote';
import type { Host } from '../host/host';
import { printWarning } from './options';

/** A camera needs dark on light, whatever the terminal's own colours are. The blocks draw the light part. */
const WHITE_ON_BLACK = '\x1b[97;40m';
const RESET = '\x1b[0m';

export function pairingText({ url, code }: Offer, urls: readonly string[], coloured: boolean): string {
  const picture = renderUnicodeCompact(url, { border: 2 }).split('\n');
  return [
    ...picture.map((line) => (coloured ? WHITE_ON_BLACK + line + RESET : line)),
    `Scan this, or open ${urls.join(' or ')}`,
    `and type ${spacedCode(code)}. The code pairs one device, within ${CODE.minutes} minutes.`,
  ].join('\n');
}

/** Prints each new code, and each device that pairs, on standard error. */
export function followPairing({ state }: Host): void {
  let shownUrl: string | undefined;
  let known = state.get('pairing')?.devices ?? [];
  state.watch('pairing', (pairing) => {
    if (!pairing) return;
    const { offer, urls, devices } = pairing;
    if (offer && offer.url !== shownUrl) console.error(pairingText(offer, urls, process.stderr.isTTY));
    for (const { id, name } of devices)
      if (!known.some((old) => old.id === id)) printWarning(`Paired ${name}.`);
    shownUrl = offer?.url;
    known = devices;
  });
}
