import type { Command } from 'commander';

export function addDevicesCommand(program: Command): void {
  program.command('devices').action(() => program.error('This command is not built yet.'));
}
