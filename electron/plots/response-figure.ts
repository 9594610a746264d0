import type { BoardResponse, Complex, Curve } from '../../shared/response';
import { clamp } from '../../shared/units';
import { COLOURS, figure, line, note, stems, symbols, type Axis, type Chart, type Mark } from './chart';

const MAX_STEMS = 1500;
const MAX_DOTTED_STEMS = 150;
const MAGNITUDE_SPAN_DB = { min: 12, max: 80 };
/** The impulse response is drawn until it stays under this part of its peak. */
const VISIBLE_PART = 0.002;
/** Roots further out would shrink the unit circle to a dot. */
const MAX_RADIUS = 3;

export const sizeOf = (samples: number[]): number =>
  samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

export function frequencyAxis(frequenciesHz: number[]): Axis {
  return {
    label: 'Frequency (Hz)',
    min: frequenciesHz[0],
    max: frequenciesHz[frequenciesHz.length - 1],
    log: true,
  };
}

function magnitudeChart({ frequenciesHz, magnitudeDb }: BoardResponse): Chart {
  const max = Math.max(...magnitudeDb) + 3;
  const min = clamp(Math.min(...magnitudeDb) - 3, max - MAGNITUDE_SPAN_DB.max, max - MAGNITUDE_SPAN_DB.min);
  const marks = [line(frequenciesHz, magnitudeDb, COLOURS.first)];
  return { title: 'Magnitude', x: frequencyAxis(frequenciesHz), y: { label: 'dB', min, max }, marks };
}

function phaseChart({ frequenciesHz, phaseDegrees }: BoardResponse): Chart {
  const y = { label: 'Degrees', min: -190, max: 190, tickStep: 90 };
  return {
    title: 'Phase',
    x: frequencyAxis(frequenciesHz),
    y,
    marks: [line(frequenciesHz, phaseDegrees, COLOURS.first, 270)],
  };
}

function impulseChart({ impulse, sampleRateHz }: BoardResponse): Chart {
  const size = sizeOf(impulse) || 1;
  const length = Math.max(16, impulse.findLastIndex((sample) => Math.abs(sample) > VISIBLE_PART * size) + 1);
  const stride = Math.ceil(length / MAX_STEMS);
  const perFrame = stride > 1 ? 1000 / sampleRateHz : 1;
  const [xs, ys]: number[][] = [[], []];
  for (let start = 0; start < length; start += stride) {
    const group = impulse.slice(start, start + stride);
    for (const extreme of new Set([Math.min(...group), Math.max(...group)])) {
      xs.push(start * perFrame);
      ys.push(extreme);
    }
  }
  return {
    title: 'Impulse response',
    x: {
      label: stride > 1 ? 'Time (ms)' : 'Samples',
      min: -0.02 * length * perFrame,
      max: 1.02 * length * perFrame,
    },
    y: { label: '', min: Math.min(0, ...ys) - 0.1 * size, max: Math.max(0, ...ys) + 0.1 * size },
    marks: [
      stems(xs, ys, COLOURS.first),
      ...(length <= MAX_DOTTED_STEMS ? [symbols(xs, ys, 'dot', COLOURS.first)] : []),
    ],
  };
}

function rootMarks(roots: Complex[], symbol: 'cross' | 'ring', colour: string): Mark[] {
  const repeats = new Map<string, Complex[]>();
  for (const root of roots) {
    const place = `${Math.round(1e6 * root.re)} ${Math.round(1e6 * root.im)}`;
    repeats.set(place, [...(repeats.get(place) ?? []), root]);
  }
  const counts = [...repeats.values()].filter((group) => group.length > 1);
  return [
    symbols(
      roots.map(({ re }) => re),
      roots.map(({ im }) => im),
      symbol,
      colour,
    ),
    ...counts.map((group) =>
      note(String(group.length), group[0].re, group[0].im, symbol === 'cross' ? -6 : 15, colour),
    ),
  ];
}

function rootsChart(poles: Complex[], zeros: Complex[]): Chart {
  const radii = [...poles, ...zeros].map(({ re, im }) => Math.hypot(re, im));
  const reach = 1.25 * Math.max(1, ...radii.filter((radius) => radius <= MAX_RADIUS));
  const hiddenCount = radii.filter((radius) => radius > MAX_RADIUS).length;
  const angles = Array.from({ length: 121 }, (_, step) => (2 * Math.PI * step) / 120);
  return {
    title: 'z-plane',
    legend: [
      { text: '× poles', colour: COLOURS.second },
      { text: 'o zeros', colour: COLOURS.first },
    ],
    square: true,
    x: {
      label: hiddenCount > 0 ? `Real (${hiddenCount} more lie outside)` : 'Real',
      min: -reach,
      max: reach,
    },
    y: { label: 'Imaginary', min: -reach, max: reach },
    marks: [
      line(angles.map(Math.cos), angles.map(Math.sin), COLOURS.guide),
      ...rootMarks(zeros, 'ring', COLOURS.first),
      ...rootMarks(poles, 'cross', COLOURS.second),
    ],
  };
}

function curveChart(title: string, unit: string, { input, output }: Curve, min: number, max: number): Chart {
  return {
    title,
    x: { label: `In${unit}`, min: input[0], max: input[input.length - 1] },
    y: { label: `Out${unit}`, min, max },
    marks: [line(input, input, COLOURS.guide), line(input, output, COLOURS.first)],
  };
}

export function describeMethod({ sampleRateHz, latencyFrames, exact, leftOut }: BoardResponse): string {
  const without = leftOut.length > 0 ? `, without ${leftOut.join(', ')}` : '';
  const method = exact ? 'Computed from the transfer function' : `Measured with a small impulse${without}`;
  return `${method}, at ${sampleRateHz} Hz. Latency: ${latencyFrames} samples.`;
}

export function responseFigure(title: string, response: BoardResponse): string {
  const { poles, zeros, transferCurve, levelCurve } = response;
  const lower = [impulseChart(response)];
  if (poles && zeros) lower.push(rootsChart(poles, zeros));
  if (transferCurve) {
    const reach = 1.15 * sizeOf(transferCurve.output) || 1;
    lower.push(curveChart('Transfer curve', '', transferCurve, -reach, reach));
  }
  if (levelCurve) {
    lower.push(
      curveChart(
        'Level curve',
        ' (dBFS)',
        levelCurve,
        levelCurve.input[0],
        Math.max(0, ...levelCurve.output) + 3,
      ),
    );
  }
  return figure(title, describeMethod(response), [[magnitudeChart(response), phaseChart(response)], lower]);
}
