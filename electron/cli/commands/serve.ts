import type { Command } from 'commander';

export function addServeCommand(program: Command): void {
  program.command('serve').action(() => program.error('This command is not built yet.'));
}
