import type { Command } from 'commander';
import { measureResponse } from '../../../native-audio/analysis/response';
import { DEFAULT_AUDIO_SETTINGS, SAMPLE_RATE_HZ } from '../../../shared/audio';
import type { BoardResponse } from '../../../shared/response';
import { openToolkit } from '../../host/toolkit';
import { checkPlotPath, savePlot } from '../../plots/plot-file';
import { describeMethod, responseFigure } from '../../plots/response-figure';
import { addBoardOptions, boardOf, dataFolderOf, numberIn, printJson, type BoardOptions } from '../options';

interface ResponseOptions extends BoardOptions {
  rate: number;
  points: number;
  seconds: number;
  plot?: string;
  json?: boolean;
}

const MAX_SECONDS = 30;
const TABLE_HZ = [31.5, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16_000];

function summaryOf(response: BoardResponse): string {
  const { frequenciesHz, magnitudeDb, phaseDegrees, poles, zeros } = response;
  const indices = new Set(TABLE_HZ.map((wanted) => frequenciesHz.findIndex((hz) => hz >= wanted)));
  const rows = [...indices]
    .filter((index) => index >= 0)
    .map((index) => [
      frequenciesHz[index].toFixed(0),
      magnitudeDb[index].toFixed(1),
      phaseDegrees[index].toFixed(0),
    ]);
  return [
    describeMethod(response),
    ...[['Hz', 'dB', 'degrees'], ...rows].map((row) => row.map((cell) => cell.padStart(9)).join('')),
    ...(poles && zeros ? [`Poles: ${poles.length}. Zeros: ${zeros.length}.`] : []),
    'Add --plot FILE or --json for all of it.',
  ].join('\n');
}

export function addResponseCommand(program: Command): void {
  const command = program
    .command('response')
    .description(
      'Show magnitude, phase, impulse response, poles and zeros, and the curves of drives and dynamics.',
    );
  addBoardOptions(command)
    .option(
      '--rate <hz>',
      'the sample rate',
      numberIn(SAMPLE_RATE_HZ.min, SAMPLE_RATE_HZ.max, 'whole'),
      DEFAULT_AUDIO_SETTINGS.sampleRateHz,
    )
    .option('--points <n>', 'how many frequencies', numberIn(2, 65_536, 'whole'), 2048)
    .option('--seconds <s>', 'the longest impulse response', numberIn(0.001, MAX_SECONDS), 4)
    .option('--plot <file>', 'draw it, as .png or .svg')
    .option('--json', 'print JSON')
    .action(async ({ rate, points, seconds, plot, json, chain, preset }: ResponseOptions) => {
      if (plot !== undefined) await checkPlotPath(plot);
      const toolkit = await openToolkit(dataFolderOf(command));
      const { board, tempoBpm } = await boardOf(command, toolkit.effects);
      const format = { sampleRateHz: rate, inputChannels: 1, tempoBpm } as const;
      const response = await measureResponse(board, format, toolkit, { points, maxSeconds: seconds });
      if (response.cutShort) {
        const remedy = seconds < MAX_SECONDS ? `Raise --seconds, up to ${MAX_SECONDS}` : 'Shorten the tail';
        console.error(`The chain rings for more than ${seconds} s, and the rest is left out. ${remedy}.`);
      }
      if (plot !== undefined) await savePlot(plot, responseFigure(chain || preset || 'No effects', response));
      if (json) printJson(response);
      else console.log(plot ?? summaryOf(response));
    });
}
