import type { Command } from 'commander';

export function addPresetsCommand(program: Command): void {
  program.command('presets').action(() => program.error('This command is not built yet.'));
}
