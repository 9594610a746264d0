import type { Command } from 'commander';

export function addResponseCommand(program: Command): void {
  program.command('response').action(() => program.error('This command is not built yet.'));
}
