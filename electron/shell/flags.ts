import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { UserError } from '../../shared/errors';
import { addAudioOptions, hostOptionsOf } from '../cli/live';
import { addBoardOptions, numberIn } from '../cli/options';
import type { HostOptions } from '../host/host';

export interface Flags {
  host: HostOptions;
  kiosk: boolean;
}

/** Returns nothing once `--help` or `--version` has been answered. What it does not know is left to Chromium. */
export function readFlags(args: string[]): Flags | undefined {
  const command = addBoardOptions(addAudioOptions(new Command('tonebench-desktop')))
    .description('Tonebench in a window of its own.')
    .version(version)
    .option('--data-dir <folder>', 'where presets, settings and takes are kept')
    .option('--port <n>', "the page's port; 0 picks a free one", numberIn(0, 65_535, 'whole'))
    .option('--remote', 'let paired phones on the network connect')
    .option('--kiosk', 'fill the screen with the stage view')
    .allowUnknownOption()
    .allowExcessArguments()
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  try {
    command.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    throw new UserError(error.message.replace(/^error: /, ''));
  }
  const {
    port,
    remote,
    kiosk = false,
  } = command.opts<{ port?: number; remote?: boolean; kiosk?: boolean }>();
  return { host: { ...hostOptionsOf(command), port, remote }, kiosk };
}
