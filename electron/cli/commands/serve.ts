import type { Command } from 'commander';
import { spawn } from 'node:child_process';
import type { AudioState } from '../../../shared/features/sound';
import type { Host, HostOptions } from '../../host/host';
import { startHost } from '../../host/start';
import { addAudioOptions, hostOptionsOf, stopOnSignals } from '../live';
import { addBoardOptions, numberIn, printWarning } from '../options';

function describeAudio({ status, source, sourceFile, awaitingInput }: AudioState): string[] {
  const { stream, message } = status;
  if (!stream) return [message];
  const input = { device: stream.input, demo: 'the demo riff', file: sourceFile }[source];
  const output = stream.backend === 'null' ? 'no sound card (the null back end)' : stream.output;
  return [
    `Playing ${input} to ${output}, at ${stream.sampleRateHz} Hz and ${stream.blockFrames} frames.`,
    message,
    awaitingInput
      ? 'The input is muted until one is chosen, since a microphone could feed back. Choose it on the page or with --input.'
      : '',
  ];
}

/** Prints each line about the devices and the pedals when it first holds. */
function reportStatus({ state }: Host): void {
  let shown: string[] = [];
  const report = (): void => {
    const problems = Object.entries(state.get('chain').problems).map(
      ([pedal, problem]) => `${pedal}: ${problem}`,
    );
    const lines = [...describeAudio(state.get('audio')), ...problems].filter(Boolean);
    lines.filter((line) => !shown.includes(line)).forEach(printWarning);
    shown = lines;
  };
  state.watch('audio', report);
  state.watch('chain', report);
}

function openInBrowser(url: string): void {
  const openers: Record<string, string[]> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...flags] = openers[process.platform] ?? ['xdg-open'];
  spawn(program, [...flags, url], { stdio: 'ignore', detached: true })
    .on('error', () => printWarning('No browser was found. Open the address by hand.'))
    .unref();
}

export function addServeCommand(program: Command): void {
  const command = program.command('serve').description('Run the live engine and the page, without Electron.');
  addBoardOptions(addAudioOptions(command))
    .option('--port <n>', "the page's port; 0 picks a free one", numberIn(0, 65_535, 'whole'))
    .option('--remote', 'let paired phones on the network connect')
    .option('--pedal', 'run as a pedal: pick the sound card, read GPIO footswitches, allow shutting down')
    .option('--open', 'open the page in the default browser')
    .action(
      async ({
        port,
        remote,
        pedal,
        open,
      }: Pick<HostOptions, 'port' | 'remote' | 'pedal'> & { open?: boolean }) => {
        const host = await startHost({ ...hostOptionsOf(command), port, remote, pedal });
        stopOnSignals(host);
        const url = await host.server.open().catch(async (error: unknown) => {
          await host.stop();
          throw error;
        });
        reportStatus(host);
        console.log(url);
        if (open) openInBrowser(url);
      },
    );
}
