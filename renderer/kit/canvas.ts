import { useDevicePixelRatio, useDocumentVisibility, useResizeObserver } from '@vueuse/core';
import { onScopeDispose, watch, type Ref } from 'vue';
import { useScreen } from '../store/screen';

const COLOR_TOKENS = [
  'well',
  'panel',
  'line',
  'text',
  'muted',
  'accent',
  'good',
  'warn',
  'bad',
  'info',
] as const;
/** Finer than this costs a phone much and shows little. */
const MAX_PIXEL_RATIO = 2;

export interface Surface {
  /** Cleared, scaled to CSS pixels, and set to the page's font at 12 px. */
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  colors: Record<(typeof COLOR_TOKENS)[number], string>;
}

/** Calls back on every animation frame while the component lives and the page is visible. */
export function useFrames(onFrame: (timeMs: number) => void): void {
  let frame = 0;
  const tick = (timeMs: number): void => {
    frame = requestAnimationFrame(tick);
    onFrame(timeMs);
  };
  watch(
    useDocumentVisibility(),
    (visibility) => {
      cancelAnimationFrame(frame);
      if (visibility === 'visible') frame = requestAnimationFrame(tick);
    },
    { immediate: true },
  );
  onScopeDispose(() => cancelAnimationFrame(frame));
}

/**
 * Draws on a canvas, which CSS must give a width and a height. Returns the function that asks for a new picture:
 * at most one is drawn a frame, and none while hidden. A change of size or theme draws by itself.
 */
export function useCanvas(
  canvas: Readonly<Ref<HTMLCanvasElement | null>>,
  draw: (surface: Surface) => void,
): () => void {
  const screen = useScreen();
  const visibility = useDocumentVisibility();
  const { pixelRatio } = useDevicePixelRatio();
  let size = { width: 0, height: 0 };
  let colors: Surface['colors'] | undefined;
  let frame = 0;

  function paint(): void {
    frame = 0;
    const element = canvas.value;
    const context = element?.getContext('2d');
    if (!element || !context || size.width === 0 || size.height === 0) return;
    const ratio = Math.min(pixelRatio.value, MAX_PIXEL_RATIO);
    const width = Math.round(size.width * ratio);
    const height = Math.round(size.height * ratio);
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    if (!colors) {
      const style = getComputedStyle(element);
      const entries = COLOR_TOKENS.map((name) => [name, style.getPropertyValue(`--${name}`)]);
      colors = Object.fromEntries(entries) as Surface['colors'];
    }
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, size.width, size.height);
    context.font = '500 12px "Barlow Semi Condensed", sans-serif';
    context.save();
    draw({ context, ...size, colors });
    context.restore();
  }

  function redraw(): void {
    if (frame === 0 && visibility.value === 'visible') frame = requestAnimationFrame(paint);
  }

  useResizeObserver(canvas, ([{ contentRect }]) => {
    size = { width: contentRect.width, height: contentRect.height };
    redraw();
  });
  watch([() => screen.theme, visibility, pixelRatio], () => {
    colors = undefined;
    redraw();
  });
  onScopeDispose(() => cancelAnimationFrame(frame));
  return redraw;
}
