// Phones on the network. Only this machine's own clients may send these commands.
//   GET  /api/pair   needs no token; answers { pairable }, which is true on the phones' port
//   POST /api/pair   needs no token; the body is a PairRequest, and the answer { token }
import { z } from 'zod';
import { idField, nameField, noFields, switchField } from './fields';

export const CODE = { digits: 8, minutes: 10, attempts: 5 } as const;
export const MAX_PAIRINGS = 50;
export const MAX_PAIR_REQUEST_BYTES = 1024;
/** A QR code's address ends with this and the code. A browser does not send that part of an address. */
export const PAIR_FRAGMENT = '#pair=';

export const pairRequestSchema = z.object({ code: z.string(), name: nameField.default('Phone') });
export type PairRequest = z.input<typeof pairRequestSchema>;

export const remoteCommands = {
  /** Opens or closes the phones' port. The choice is stored. */
  'remote.switch': z.object({ on: switchField }),
  /** Makes a code that pairs one device, in place of the last. */
  'remote.offer': noFields,
  'remote.withdraw': noFields,
  /** Forgets a pairing, and cuts its device off. */
  'remote.revoke': z.object({ pairing: idField }),
};

export interface Offer {
  code: string;
  /** What the QR code holds. */
  url: string;
  /** ISO 8601, as is `pairedAt`. */
  expiresAt: string;
}

export interface PairedDevice {
  id: string;
  name: string;
  pairedAt: string;
}

export interface PairingState {
  /** Where a phone finds the page; the first is the likeliest to work. */
  urls: string[];
  offer: Offer | null;
  devices: PairedDevice[];
}

export interface RemoteProtocol {
  /** A paired phone gets null for `pairing`. */
  state: { remote: { on: boolean }; pairing: PairingState | null };
  results: { 'remote.offer': Offer };
}

/** `12345678` as `1234 5678`. */
export function spacedCode(code: string): string {
  return `${code.slice(0, CODE.digits / 2)} ${code.slice(CODE.digits / 2)}`;
}
