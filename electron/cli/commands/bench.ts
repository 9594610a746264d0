import type { Command } from 'commander';

export function addBenchCommand(program: Command): void {
  program.command('bench').action(() => program.error('This command is not built yet.'));
}
