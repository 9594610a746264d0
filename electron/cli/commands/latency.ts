import type { Command } from 'commander';

export function addLatencyCommand(program: Command): void {
  program.command('latency').action(() => program.error('This command is not built yet.'));
}
