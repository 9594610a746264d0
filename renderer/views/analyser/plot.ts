// Strokes that the plots share.
import { spectrumShare } from '../../../shared/features/analyser';
import type { Surface } from '../../kit/canvas';

const GRID_HZ = [50, 100, 200, 500, 1000, 2000, 5000, 10_000];
const LABEL_INSET_PX = 4;

export const shortHz = (hz: number): string => (hz < 1000 ? `${hz}` : `${hz / 1000}k`);

/** A line across the plot, with its label at one end. */
export function ruleAcross(
  { context, width, colors }: Surface,
  y: number,
  label = '',
  side: 'left' | 'right' = 'left',
): void {
  context.fillStyle = colors.line;
  context.fillRect(0, Math.round(y), width, 1);
  context.fillStyle = colors.muted;
  context.textAlign = side;
  context.fillText(label, side === 'left' ? LABEL_INSET_PX : width - LABEL_INSET_PX, y - LABEL_INSET_PX);
}

export function ruleDown({ context, height, colors }: Surface, x: number, label = ''): void {
  context.fillStyle = colors.line;
  context.fillRect(Math.round(x), 0, 1, height);
  context.fillStyle = colors.muted;
  context.textAlign = 'left';
  context.fillText(label, x + LABEL_INSET_PX, height - LABEL_INSET_PX);
}

export function ruleFrequencies(surface: Surface): void {
  for (const hz of GRID_HZ) ruleDown(surface, spectrumShare(hz) * surface.width, shortHz(hz));
}

type Coordinate = (index: number) => number;

/** Begins a path through `count` points. */
export function trace({ context }: Surface, count: number, x: Coordinate, y: Coordinate): void {
  context.beginPath();
  for (let index = 0; index < count; index++) context.lineTo(x(index), y(index));
}

export function stroke({ context }: Surface, color: string, widthPx: number, opacity = 1): void {
  context.strokeStyle = color;
  context.lineWidth = widthPx;
  context.lineJoin = 'bevel';
  context.globalAlpha = opacity;
  context.stroke();
  context.globalAlpha = 1;
}

/** Fills from the path down to the foot of the plot, fading out. The colour is in the form #rrggbb. */
export function fillBelow({ context, width, height }: Surface, color: string, opacity: number): void {
  context.lineTo(width, height);
  context.lineTo(0, height);
  const fade = context.createLinearGradient(0, 0, 0, height);
  fade.addColorStop(0.2, color);
  fade.addColorStop(1, `${color}10`);
  context.fillStyle = fade;
  context.globalAlpha = opacity;
  context.fill();
  context.globalAlpha = 1;
}
