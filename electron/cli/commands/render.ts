import type { Command } from 'commander';

export function addRenderCommand(program: Command): void {
  program.command('render').action(() => program.error('This command is not built yet.'));
}
