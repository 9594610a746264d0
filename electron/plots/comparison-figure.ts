import type { Overview } from '../../native-audio/analysis/overview';
import { band, COLOURS, figure, line, type Chart } from './chart';
import { frequencyAxis, sizeOf } from './response-figure';

export interface Comparison {
  original: Overview;
  processed: Overview;
}

const SPECTRUM_SPAN_DB = 100;
const FLOOR_DB = -200;

/** Original against processed: two waveforms on the same scales, and both spectra in one chart. */
export function comparisonFigure(
  title: string,
  subtitle: string,
  { original, processed }: Comparison,
): string {
  const reach = 1.1 * sizeOf([original, processed].flatMap(({ lows, highs }) => [...lows, ...highs])) || 1;
  const waveform = (name: string, { lows, highs, secondsPerColumn }: Overview, colour: string): Chart => ({
    title: name,
    x: { label: 'Time (s)', min: 0, max: Math.max(original.seconds, processed.seconds) || 1 },
    y: { label: 'Full scales', min: -reach, max: reach },
    marks: [
      band(
        lows.map((_, column) => column * secondsPerColumn),
        lows,
        highs,
        colour,
      ),
    ],
  });
  // Both are spread over the original's length, so that a long tail does not make the processed one look quieter.
  const [before, after] = [original, processed].map(({ energies }) =>
    energies.map((energy) => Math.max(FLOOR_DB, 10 * Math.log10(energy / (original.seconds || 1)))),
  );
  const max = Math.max(...before, ...after) + 5;
  const { frequenciesHz } = original;
  const spectrum: Chart = {
    title: 'Mean spectrum',
    legend: [
      { text: 'original', colour: COLOURS.first },
      { text: 'processed', colour: COLOURS.second },
    ],
    x: frequencyAxis(frequenciesHz),
    y: { label: 'dBFS per Hz', min: max - SPECTRUM_SPAN_DB, max },
    marks: [line(frequenciesHz, before, COLOURS.first), line(frequenciesHz, after, COLOURS.second)],
  };
  return figure(title, subtitle, [
    [waveform('Original', original, COLOURS.first)],
    [waveform('Processed', processed, COLOURS.second)],
    [spectrum],
  ]);
}
