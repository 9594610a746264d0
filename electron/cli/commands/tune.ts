import type { Command } from 'commander';

export function addTuneCommand(program: Command): void {
  program.command('tune').action(() => program.error('This command is not built yet.'));
}
