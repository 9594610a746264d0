// The plots of a pedal's response, besides its magnitude.
import type { Category } from '../../../shared/controls';
import { spectrumShare, type PedalResponse } from '../../../shared/features/analyser';
import type { Complex, Curve } from '../../../shared/response';
import type { Surface } from '../../kit/canvas';
import { fillBelow, ruleAcross, ruleDown, ruleFrequencies, stroke, trace } from './plot';

const LEVEL_FLOOR_DB = -80;
const LEVEL_TOP_DB = 10;
const DECAY_FLOOR_DB = -60;
const ROOT_MARK_PX = 4;
/** Zeros further out than this are left off, lest the circle shrink to a dot. */
const MAX_ROOT_RADIUS = 2;

export interface Plot {
  title: string;
  draw(surface: Surface): void;
}

export const blankPlot = (title: string): Plot => ({ title, draw: () => undefined });

export function phasePlot({ frequenciesHz, phaseDegrees }: PedalResponse): Plot {
  const draw = (surface: Surface): void => {
    const { context, width, height, colors } = surface;
    const y = (degrees: number): number => (0.5 - degrees / 440) * height;
    ruleFrequencies(surface);
    for (const degrees of [-90, 0, 90]) ruleAcross(surface, y(degrees), `${degrees}°`);
    context.beginPath();
    phaseDegrees.forEach((degrees, point) => {
      const wraps = Math.abs(degrees - phaseDegrees[point - 1]) > 180;
      context[wraps ? 'moveTo' : 'lineTo'](spectrumShare(frequenciesHz[point]) * width, y(degrees));
    });
    stroke(surface, colors.good, 1.5);
  };
  return { title: 'Phase', draw };
}

function drawRoots(surface: Surface, poles: Complex[], zeros: Complex[]): void {
  const { context, width, height, colors } = surface;
  const furthest = Math.max(1, ...[...poles, ...zeros].map(({ re, im }) => Math.hypot(re, im)));
  const unitPx = (0.42 * Math.min(width, height)) / Math.min(furthest, MAX_ROOT_RADIUS);
  const at = ({ re, im }: Complex): [number, number] => [width / 2 + re * unitPx, height / 2 - im * unitPx];
  ruleAcross(surface, height / 2);
  ruleDown(surface, width / 2);
  context.beginPath();
  context.arc(width / 2, height / 2, unitPx, 0, 2 * Math.PI);
  stroke(surface, colors.muted, 1);
  context.beginPath();
  for (const [x, y] of zeros.map(at)) {
    context.moveTo(x + ROOT_MARK_PX, y);
    context.arc(x, y, ROOT_MARK_PX, 0, 2 * Math.PI);
  }
  stroke(surface, colors.info, 1.5);
  context.beginPath();
  for (const [x, y] of poles.map(at)) {
    for (const lean of [-ROOT_MARK_PX, ROOT_MARK_PX]) {
      context.moveTo(x - ROOT_MARK_PX, y - lean);
      context.lineTo(x + ROOT_MARK_PX, y + lean);
    }
  }
  stroke(surface, colors.accent, 1.5);
}

/** With the straight line of an unchanged signal behind it. */
function drawCurve(
  surface: Surface,
  { input, output }: Curve,
  x: (value: number) => number,
  y: (value: number) => number,
): void {
  trace(
    surface,
    input.length,
    (point) => x(input[point]),
    (point) => y(input[point]),
  );
  stroke(surface, surface.colors.info, 1, 0.5);
  trace(
    surface,
    input.length,
    (point) => x(input[point]),
    (point) => y(output[point]),
  );
  stroke(surface, surface.colors.accent, 2.5);
}

function drawTransfer(surface: Surface, curve: Curve): void {
  const top = Math.max(0.01, ...curve.output.map(Math.abs));
  const x = (sample: number): number => (0.5 + sample / 2) * surface.width;
  const y = (sample: number): number => (0.5 - (0.36 * sample) / top) * surface.height;
  for (const sample of [-0.5, 0, 0.5]) ruleDown(surface, x(sample), `${sample}`);
  for (const sample of [-top, 0, top]) ruleAcross(surface, y(sample), sample ? sample.toPrecision(2) : '');
  drawCurve(surface, curve, x, y);
}

function drawLevels(surface: Surface, curve: Curve): void {
  const x = (db: number): number => (1 - db / LEVEL_FLOOR_DB) * surface.width;
  const y = (db: number): number => ((LEVEL_TOP_DB - db) / (LEVEL_TOP_DB - LEVEL_FLOOR_DB)) * surface.height;
  for (const db of [-60, -40, -20]) {
    ruleDown(surface, x(db), `${db} dB`);
    ruleAcross(surface, y(db), `${db} dB`);
  }
  drawCurve(surface, curve, x, y);
}

function drawDecay(surface: Surface, { seconds, peaksDb }: PedalResponse['decay']): void {
  const { width, height, colors } = surface;
  const y = (db: number): number => (0.1 + (0.9 * db) / DECAY_FLOOR_DB) * height;
  for (const share of [0.25, 0.5, 0.75])
    ruleDown(surface, share * width, `${(share * seconds).toPrecision(2)} s`);
  for (const db of [-20, -40]) ruleAcross(surface, y(db), `${db} dB`, 'right');
  trace(
    surface,
    peaksDb.length,
    (point) => ((point + 1) / peaksDb.length) * width,
    (point) => y(peaksDb[point]),
  );
  stroke(surface, colors.accent, 1.5);
  fillBelow(surface, colors.accent, 0.5);
}

/** The plot that says more than the magnitude about this kind of pedal, if there is one. */
export function characterPlot(
  { transferCurve, levelCurve, decay }: PedalResponse,
  family: Category,
): Plot | undefined {
  if (levelCurve)
    return { title: 'Level out against in', draw: (surface) => drawLevels(surface, levelCurve) };
  if (transferCurve)
    return { title: 'Transfer curve', draw: (surface) => drawTransfer(surface, transferCurve) };
  return family === 'delay' || family === 'reverb' ? decayPlot(decay) : undefined;
}

function decayPlot(decay: PedalResponse['decay']): Plot {
  return { title: 'Decay of a click', draw: (surface) => drawDecay(surface, decay) };
}

/** Poles and zeros where there are any, and otherwise what suits the pedal. */
export function shapePlot(response: PedalResponse, family: Category): Plot {
  const { poles, zeros, decay } = response;
  if (poles && zeros)
    return { title: 'Poles × and zeros ○', draw: (surface) => drawRoots(surface, poles, zeros) };
  return characterPlot(response, family) ?? decayPlot(decay);
}

/** Dynamics have no response to an impulse, and a pitch shifter's says nothing about it. */
export function hasMagnitude(response: PedalResponse, family: Category): boolean {
  return response.leftOut.length === 0 && family !== 'pitch';
}
