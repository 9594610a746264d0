import type { Command } from 'commander';

export function addNewEffectCommand(program: Command): void {
  program.command('new-effect').action(() => program.error('This command is not built yet.'));
}
