import { Option, type Command } from 'commander';
import { on } from 'node:events';
import { readFile } from 'node:fs/promises';
import { WebSocket } from 'ws';
import { UserError } from '../../../shared/errors';
import type { PairingState } from '../../../shared/features/remote';
import { findName } from '../../../shared/names';
import { SOCKET_PATH, type Command as HostCommand, type HostMessage } from '../../../shared/protocol';
import { DEFAULT_PORT } from '../../host/server/server';
import { dataFolderOf, numberIn, printable, printJson, printWarning } from '../options';
import { pairingText } from '../pairing-text';

const ANSWER_LIMIT_MS = 20_000;

interface PairOptions {
  port: number;
  list?: boolean;
  revoke?: string;
  off?: boolean;
  json?: boolean;
}

/** Sends the running host the commands that `choose` gives, in turn, and returns the pairings after them. */
async function ask(
  command: Command,
  port: number,
  choose: (pairing: PairingState) => HostCommand[],
): Promise<PairingState> {
  const token = (await readFile(dataFolderOf(command).path('token'), 'utf8').catch(() => '')).trim();
  const socket = new WebSocket(`ws://127.0.0.1:${port}${SOCKET_PATH}?token=${encodeURIComponent(token)}`);
  let pairing: PairingState | null | undefined;
  let queue: HostCommand[] = [];
  try {
    for await (const [data] of on(socket, 'message', { signal: AbortSignal.timeout(ANSWER_LIMIT_MS) })) {
      const message = JSON.parse(String(data)) as HostMessage;
      if (message.type === 'failed') throw new UserError(message.message);
      if (message.type === 'state') {
        pairing = message.changes.pairing ?? pairing;
        continue;
      }
      if (message.type === 'hello' && (pairing = message.state.pairing)) queue = choose(pairing);
      if (queue.length === 0) break;
      socket.send(JSON.stringify({ ...queue.shift(), request: 1 }));
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    pairing = null;
  } finally {
    socket.on('error', () => undefined).terminate();
  }
  if (pairing) return pairing;
  throw new UserError(
    `No Tonebench with this data folder answers on port ${port}. Start it, or give its --port and --data-dir.`,
  );
}

function revoking(wanted: string, { devices }: PairingState): HostCommand {
  const named = devices.find(({ name }) => findName(wanted, [name]));
  return { type: 'remote.revoke', pairing: named?.id ?? wanted };
}

export function addPairCommand(program: Command): void {
  const command = program
    .command('pair')
    .description(
      'Switch on the remote of the Tonebench that is running here, and print a code to pair a phone.',
    )
    .option('--port <n>', "its page's port", numberIn(1, 65_535, 'whole'), DEFAULT_PORT)
    .addOption(new Option('--list', 'list the paired devices').conflicts(['revoke', 'off']))
    .addOption(new Option('--revoke <name or id>', 'cut a device off and forget it').conflicts('off'))
    .option('--off', 'switch the remote off; its pairings are kept')
    .option('--json', 'print JSON')
    .action(async ({ port, list, revoke, off, json }: PairOptions) => {
      const pairs = !list && !off && revoke === undefined;
      const { offer, urls, devices } = await ask(command, port, (pairing) => {
        if (revoke !== undefined) return [revoking(revoke, pairing)];
        if (off) return [{ type: 'remote.switch', on: false }];
        return pairs ? [{ type: 'remote.switch', on: true }, { type: 'remote.offer' }] : [];
      });
      if (off || pairs)
        printWarning(off ? 'The remote is off.' : 'The remote is on, until "tonebench pair --off".');
      if (pairs && offer)
        return json ? printJson(offer) : console.log(pairingText(offer, urls, process.stdout.isTTY));
      if (json) return printJson(devices);
      const lines = devices.map(({ id, pairedAt, name }) =>
        printable(`${id}  ${pairedAt.slice(0, 10)}  ${name}`),
      );
      console.log(lines.join('\n') || 'No device is paired.');
    });
}
