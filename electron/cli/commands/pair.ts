import { Option, type Command } from 'commander';
import { on } from 'node:events';
import { readFile } from 'node:fs/promises';
import { WebSocket } from 'ws';
import { UserError } from '../../../shared/errors';
import type { PairingState } from '../../../shared/features/remote';
import { findName } from '../../../shared/names';
import { SOCKET_PATH, type Command as HostCommand, type HostMessage } from '../../../shared/protocol';
import { DEFAULT_PORT } from '../../host/server/server';
import { dataFolderOf, numberIn, printable, printJson } from '../options';
import { pairingText } from '../pairing-text';

const ANSWER_LIMIT_MS = 20_000;

interface PairOptions {
  port: number;
  list?: boolean;
  revoke?: string;
  json?: boolean;
}

/** Sends the running host the command that `choose` gives, if any, and returns the pairings after it. */
async function ask(
  command: Command,
  port: number,
  choose: (pairing: PairingState) => HostCommand | undefined,
): Promise<PairingState> {
  const token = (await readFile(dataFolderOf(command).path('token'), 'utf8').catch(() => '')).trim();
  const socket = new WebSocket(`ws://127.0.0.1:${port}${SOCKET_PATH}?token=${encodeURIComponent(token)}`);
  let pairing: PairingState | null | undefined;
  try {
    for await (const [data] of on(socket, 'message', { signal: AbortSignal.timeout(ANSWER_LIMIT_MS) })) {
      const message = JSON.parse(String(data)) as HostMessage;
      if (message.type === 'failed') throw new UserError(message.message);
      if (message.type === 'state') pairing = message.changes.pairing ?? pairing;
      if (message.type === 'done') break;
      if (message.type !== 'hello') continue;
      pairing = message.state.pairing;
      const chosen = pairing && choose(pairing);
      if (!chosen) break;
      socket.send(JSON.stringify({ ...chosen, request: 1 }));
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
    .description('Pair a phone with the Tonebench that is running on this machine.')
    .option('--port <n>', "its page's port", numberIn(1, 65_535, 'whole'), DEFAULT_PORT)
    .addOption(new Option('--list', 'list the paired devices').conflicts('revoke'))
    .option('--revoke <name or id>', 'cut a device off and forget it')
    .option('--json', 'print JSON')
    .action(async ({ port, list, revoke, json }: PairOptions) => {
      const { offer, urls, devices } = await ask(command, port, (pairing) => {
        if (revoke !== undefined) return revoking(revoke, pairing);
        return list ? undefined : { type: 'remote.offer' };
      });
      if (offer && !list && revoke === undefined)
        return json ? printJson(offer) : console.log(pairingText(offer, urls, process.stdout.isTTY));
      if (json) return printJson(devices);
      const lines = devices.map(({ id, pairedAt, name }) =>
        printable(`${id}  ${pairedAt.slice(0, 10)}  ${name}`),
      );
      console.log(lines.join('\n') || 'No device is paired.');
    });
}
