import type { Command } from 'commander';

export function addEffectsCommand(program: Command): void {
  program.command('effects').action(() => program.error('This command is not built yet.'));
}
