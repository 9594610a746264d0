// Draws the top of a strobe disc, with a scale and a needle along its inner edge.
import { scalePlaceOf } from '../../../shared/tuner';
import { clamp } from '../../../shared/units';
import type { Surface } from '../../kit/canvas';

export interface DialPicture {
  /** Undefined while no string is shown. */
  color: string | undefined;
  strength: number;
  needlePlace: number;
  turns: number;
  turnsPerSecond: number;
  toleranceCents: number;
}

/** From the outside in. Each ring has half the bars of the last, as on a mechanical strobe. */
const BARS_PER_TURN = [4, 2, 1];
const TURNS_IN_VIEW = 5;
/** A ring blurs between these speeds, in bars a second, before the frame rate could make it seem to run backwards. */
const BLUR = { from: 7, to: 14 };
const LABELLED_CENTS = [0, 5, 20, 50];
const TICK_CENTS = [0, 1, 2, 3, 4, 5, 10, 15, 20, 30, 40, 50];
/** Parts of the dial's thickness. */
const DEPTH = {
  ring: 0.17,
  gap: 0.018,
  scale: 0.63,
  shortTick: 0.07,
  longTick: 0.13,
  label: 0.9,
  needleEnd: 0.8,
};
/** The part of the arc that the scale covers. */
const SCALE_SPAN = 0.96;
const UP = -Math.PI / 2;

interface Arc {
  x: number;
  y: number;
  radius: number;
  thickness: number;
  halfAngle: number;
}

/** The arc that fills the canvas. */
function arcOf(width: number, height: number): Arc {
  const thickness = Math.min(0.62 * height, 0.36 * width);
  const halfWidth = width / 2 - 2;
  const sag = Math.min(height - thickness, 0.3 * halfWidth);
  const radius = (halfWidth ** 2 + sag ** 2) / (2 * sag);
  const top = (height - thickness - 0.85 * sag) / 2;
  return { x: width / 2, y: top + radius, radius, thickness, halfAngle: Math.asin(halfWidth / radius) };
}

type Span = [fromAngle: number, toAngle: number];

/** Fills pieces of the ring that begins at `depth` and is `height` deep. */
function fillRing(
  context: CanvasRenderingContext2D,
  arc: Arc,
  depth: number,
  height: number,
  spans: Span[],
): void {
  const { x, y, radius, thickness } = arc;
  context.beginPath();
  for (const [from, to] of spans) {
    context.moveTo(...pointOf(arc, from, depth));
    context.arc(x, y, radius - depth * thickness, UP + from, UP + to);
    context.arc(x, y, radius - (depth + height) * thickness, UP + to, UP + from, true);
    context.closePath();
  }
  context.fill();
}

function pointOf({ x, y, radius, thickness }: Arc, angle: number, depth: number): [number, number] {
  const distance = radius - depth * thickness;
  return [x + distance * Math.sin(angle), y - distance * Math.cos(angle)];
}

function strokeRay(
  context: CanvasRenderingContext2D,
  arc: Arc,
  angle: number,
  from: number,
  to: number,
): void {
  context.beginPath();
  context.moveTo(...pointOf(arc, angle, from));
  context.lineTo(...pointOf(arc, angle, to));
  context.stroke();
}

function drawStrobe({ context, colors }: Surface, arc: Arc, picture: DialPicture): void {
  const { halfAngle } = arc;
  const whole: Span[] = [[-halfAngle, halfAngle]];
  BARS_PER_TURN.forEach((bars, ring) => {
    const period = (2 * halfAngle) / (TURNS_IN_VIEW * bars);
    const shift = (picture.turns * bars) % 1;
    const spans = Array.from({ length: TURNS_IN_VIEW * bars + 2 }, (_, bar): Span => {
      const from = (bar - 1 + shift) * period - halfAngle;
      return [Math.max(from, -halfAngle), Math.min(from + period / 2, halfAngle)];
    }).filter(([from, to]) => from < to);
    const blur = clamp((Math.abs(picture.turnsPerSecond) * bars - BLUR.from) / (BLUR.to - BLUR.from), 0, 1);
    const lit = picture.color ? picture.strength : 0;
    const fill = (color: string, alpha: number, where: Span[]): void => {
      Object.assign(context, { fillStyle: color, globalAlpha: alpha });
      if (alpha > 0) fillRing(context, arc, ring * (DEPTH.ring + DEPTH.gap), DEPTH.ring, where);
    };
    fill(colors.line, 0.25, whole);
    fill(colors.line, 0.6 * (1 - lit), spans);
    fill(picture.color ?? colors.line, lit * (0.06 + 0.36 * blur), whole);
    fill(picture.color ?? colors.line, lit * (1 - blur), spans);
  });
  context.globalAlpha = 1;
}

function drawScale({ context, colors }: Surface, arc: Arc, toleranceCents: number): void {
  const angleOf = (cents: number): number => SCALE_SPAN * arc.halfAngle * scalePlaceOf(cents);
  Object.assign(context, { fillStyle: colors.good, globalAlpha: 0.4 });
  fillRing(context, arc, DEPTH.scale, DEPTH.longTick, [[angleOf(-toleranceCents), angleOf(toleranceCents)]]);
  Object.assign(context, { strokeStyle: colors.muted, fillStyle: colors.muted, globalAlpha: 1 });
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
  context.font = context.font.replace(/\d+px/, `${Math.round(clamp(0.1 * arc.thickness, 12, 20))}px`);
  for (const cents of new Set(TICK_CENTS.flatMap((size) => [-size, size]))) {
    const labelled = LABELLED_CENTS.includes(Math.abs(cents));
    context.lineWidth = labelled ? 2 : 1;
    strokeRay(
      context,
      arc,
      angleOf(cents),
      DEPTH.scale,
      DEPTH.scale + (labelled ? DEPTH.longTick : DEPTH.shortTick),
    );
    const sign = cents < 0 ? '−' : cents > 0 ? '+' : '';
    if (labelled) context.fillText(`${sign}${Math.abs(cents)}`, ...pointOf(arc, angleOf(cents), DEPTH.label));
  }
}

export function drawDial(surface: Surface, picture: DialPicture): void {
  const { context, colors } = surface;
  const arc = arcOf(surface.width, surface.height);
  drawStrobe(surface, arc, picture);
  drawScale(surface, arc, picture.toleranceCents);
  if (!picture.color) return;
  const angle = SCALE_SPAN * arc.halfAngle * picture.needlePlace;
  const width = clamp(0.035 * arc.thickness, 5, 9);
  Object.assign(context, { lineCap: 'round', globalAlpha: picture.strength });
  for (const [strokeStyle, lineWidth] of [
    [colors.well, 2.2 * width],
    [colors.text, width],
  ]) {
    Object.assign(context, { strokeStyle, lineWidth });
    strokeRay(context, arc, angle, DEPTH.ring + DEPTH.gap, DEPTH.needleEnd);
  }
}
