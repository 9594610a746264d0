// Charts as SVG text, with no need of a browser.

export const COLOURS = {
  first: '#1f6fb2',
  second: '#d2601a',
  guide: '#8a9099',
  grid: '#e2e5e9',
  text: '#22262b',
};
const FIGURE_WIDTH = 1200;
const TITLE_HEIGHT = 64;
const ROW_HEIGHT = 300;
const MARGIN = { left: 72, right: 24, top: 34, bottom: 52 };
const MAX_TITLE_CHARACTERS = 110;
const FONTS = 'DejaVu Sans, Segoe UI, Helvetica, Arial, Liberation Sans, sans-serif';

export interface Axis {
  label: string;
  min: number;
  max: number;
  log?: boolean;
  tickStep?: number;
}

/** A value's place in the picture. */
export type Scale = (value: number) => number;
export type Mark = (x: Scale, y: Scale) => string;

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  marks: Mark[];
  legend?: { text: string; colour: string }[];
  /** As wide as it is high, so that a circle is round. */
  square?: boolean;
}

const rounded = (pixels: number): number => Math.round(10 * pixels) / 10;

function escaped(content: string): string {
  return content.replace(/\p{Cc}/gu, ' ').replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function text(content: string, x: number, y: number, attributes: string = ''): string {
  return `<text x="${rounded(x)}" y="${rounded(y)}" ${attributes}>${escaped(content)}</text>`;
}

function stroke(path: string, colour: string, width: number = 1.5): string {
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linejoin="round"/>`;
}

function pointsOf(xs: number[], ys: number[], x: Scale, y: Scale): string[] {
  return xs.map((value, index) => `${x(value)} ${y(ys[index])}`);
}

/** The line is lifted over a step larger than `breakOver`, where a phase wraps round. */
export function line(xs: number[], ys: number[], colour: string, breakOver: number = Infinity): Mark {
  const joins = (index: number): boolean => Math.abs(ys[index] - ys[index - 1]) <= breakOver;
  return (x, y) =>
    stroke(
      pointsOf(xs, ys, x, y)
        .map((point, index) => (joins(index) ? 'L' : 'M') + point)
        .join(''),
      colour,
    );
}

export function band(xs: number[], lows: number[], highs: number[], colour: string): Mark {
  return (x, y) => {
    const outline = [...pointsOf(xs, highs, x, y), ...pointsOf(xs, lows, x, y).reverse()];
    return `<polygon points="${outline.join(' ')}" fill="${colour}" stroke="${colour}" stroke-linejoin="round"/>`;
  };
}

const SYMBOLS = {
  cross: 'm-4-4l8 8m0-8l-8 8',
  ring: 'm-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  dot: 'm-1.5 0a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0',
};

export function symbols(xs: number[], ys: number[], symbol: keyof typeof SYMBOLS, colour: string): Mark {
  return (x, y) =>
    stroke(
      pointsOf(xs, ys, x, y)
        .map((point) => `M${point}${SYMBOLS[symbol]}`)
        .join(''),
      colour,
    );
}

export function stems(xs: number[], ys: number[], colour: string): Mark {
  return (x, y) =>
    stroke(
      pointsOf(xs, ys, x, y)
        .map((point) => `M${point}V${y(0)}`)
        .join(''),
      colour,
    );
}

/** Beside a point, `drop` pixels lower. */
export function note(content: string, atX: number, atY: number, drop: number, colour: string): Mark {
  return (x, y) => text(content, x(atX) + 6, y(atY) + drop, `fill="${colour}"`);
}

function ticksOf({ min, max, log, tickStep }: Axis): number[] {
  const rounds = (decade: number): number[] => [1, 2, 5].map((digit) => digit * 10 ** decade);
  if (log) return [1, 2, 3, 4].flatMap(rounds).filter((tick) => tick >= min && tick <= max);
  const least = (max - min) / 8;
  const decade = Math.floor(Math.log10(least));
  const step = tickStep ?? rounds(decade).find((candidate) => candidate >= least) ?? 10 ** (decade + 1);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, index) => (first + index) * step);
}

function tickLabel(tick: number, axis: Axis): string {
  return axis.log && tick >= 1000 ? `${tick / 1000}k` : String(Number(tick.toPrecision(6)));
}

function scaleOf({ min, max, log }: Axis, start: number, length: number): Scale {
  return (value) =>
    rounded(
      start + length * (log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min)),
    );
}

function chartSvg(chart: Chart, id: string, outerWidth: number): string {
  const height = ROW_HEIGHT - MARGIN.top - MARGIN.bottom;
  const width = chart.square ? height : outerWidth - MARGIN.left - MARGIN.right;
  const x = scaleOf(chart.x, 0, width);
  const y = scaleOf(chart.y, height, -height);
  const [xTicks, yTicks] = [ticksOf(chart.x), ticksOf(chart.y)];
  const grid = [
    ...xTicks.map((tick) => `M${x(tick)} 0v${height}`),
    ...yTicks.map((tick) => `M0 ${y(tick)}h${width}`),
  ];
  const legend = (chart.legend ?? []).map(
    ({ text, colour }) => `<tspan dx="14" fill="${colour}">${escaped(text)}</tspan>`,
  );
  return [
    `<text y="-10" font-size="14"><tspan font-weight="bold">${escaped(chart.title)}</tspan>${legend.join('')}</text>`,
    stroke(grid.join(''), COLOURS.grid, 1),
    stroke(`M0 0h${width}v${height}H0z`, COLOURS.guide, 1),
    ...xTicks.map((tick) => text(tickLabel(tick, chart.x), x(tick), height + 17, 'text-anchor="middle"')),
    ...yTicks.map((tick) => text(tickLabel(tick, chart.y), -7, y(tick) + 4, 'text-anchor="end"')),
    text(chart.x.label, width / 2, height + 37, 'text-anchor="middle"'),
    text(chart.y.label, -height / 2, -52, 'text-anchor="middle" transform="rotate(-90)"'),
    `<clipPath id="${id}"><rect x="-3" width="${width + 6}" height="${height}"/></clipPath>`,
    `<g clip-path="url(#${id})">${chart.marks.map((mark) => mark(x, y)).join('\n')}</g>`,
  ].join('\n');
}

/** Rows of charts under a heading. Square charts take what they need of a row, and the others share the rest. */
export function figure(title: string, subtitle: string, rows: Chart[][]): string {
  const height = TITLE_HEIGHT + rows.length * ROW_HEIGHT;
  const squareWidth = ROW_HEIGHT - MARGIN.top - MARGIN.bottom + MARGIN.left + MARGIN.right;
  const charts = rows.flatMap((row, rowIndex) => {
    const squares = row.filter((chart) => chart.square).length;
    const sharedWidth = (FIGURE_WIDTH - squares * squareWidth) / (row.length - squares);
    let left = 0;
    return row.map((chart, index) => {
      const place = `translate(${left + MARGIN.left} ${TITLE_HEIGHT + rowIndex * ROW_HEIGHT + MARGIN.top})`;
      left += chart.square ? squareWidth : sharedWidth;
      return `<g transform="${place}">\n${chartSvg(chart, `area-${rowIndex}-${index}`, sharedWidth)}\n</g>`;
    });
  });
  const letters = [...title];
  const heading =
    letters.length > MAX_TITLE_CHARACTERS ? `${letters.slice(0, MAX_TITLE_CHARACTERS).join('')}…` : title;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${FIGURE_WIDTH}" height="${height}" viewBox="0 0 ${FIGURE_WIDTH} ${height}" font-family="${FONTS}" font-size="12" fill="${COLOURS.text}">`,
    `<rect width="${FIGURE_WIDTH}" height="${height}" fill="white"/>`,
    text(heading, MARGIN.left, 30, 'font-size="18"'),
    text(subtitle, MARGIN.left, 52),
    ...charts,
    '</svg>\n',
  ].join('\n');
}
