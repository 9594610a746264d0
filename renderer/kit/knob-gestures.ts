import { computed, ref, type ComputedRef } from 'vue';
import { fitNumber, positionOf, type NumberControl } from '../../shared/controls';
import { roundValueAt, TURN, turnNumber } from '../../shared/knob';
import { clamp } from '../../shared/units';

const TRAVEL_PX = 200;
const FINE_FACTOR = 0.1;
/** A finger has no Shift key, so it turns finely once it has slid this far to the side. */
const FINE_DISTANCE_PX = 70;
/** A gaming mouse reports thousands of moves a second. */
const LEAST_UPDATE_GAP_MS = 8;
const TAP_SLACK_PX = 4;
const DOUBLE_TAP_MS = 400;
/** What a mouse wheel reports for one notch; a touchpad reports much smaller steps. */
const WHEEL_NOTCH_PX = 40;
/** How long the hand's value outranks the host's, whose echo of it is still on the way. */
const ECHO_MS = 250;

const KEY_TURNS: Record<string, number | undefined> = {
  ArrowUp: TURN.normal,
  ArrowRight: TURN.normal,
  ArrowDown: -TURN.normal,
  ArrowLeft: -TURN.normal,
  PageUp: TURN.coarse,
  PageDown: -TURN.coarse,
  Home: -1,
  End: 1,
};

interface Gestures {
  shown: ComputedRef<number>;
  set(value: number): void;
  /** For `v-on` of the dial. */
  handlers: Record<string, (event: never) => void>;
}

export function useKnobGestures(
  props: { modelValue: number; control: NumberControl; disabled?: boolean },
  change: (value: number) => void,
  type: () => void,
): Gestures {
  const byHand = ref<number>();
  const shown = computed(() => byHand.value ?? props.modelValue);
  let drag: { startX: number; x: number; y: number; position: number; moved: boolean } | undefined;
  let echoTimer: number | undefined;
  let lastTapMs = -Infinity;
  let followedMs = 0;
  let wheelPx = 0;

  function set(value: number): void {
    if (props.disabled || value === shown.value) return;
    byHand.value = value;
    clearTimeout(echoTimer);
    echoTimer = window.setTimeout(() => (byHand.value = undefined), ECHO_MS);
    change(value);
  }

  const turn = (share: number): void => set(turnNumber(props.control, shown.value, share));
  const reset = (): void => set(fitNumber(props.control, props.control.default));

  function follow(event: PointerEvent): void {
    if (!drag) return;
    followedMs = event.timeStamp;
    const byFinger = event.pointerType === 'touch';
    const pixels = drag.y - event.clientY + (byFinger ? 0 : event.clientX - drag.x);
    if (!drag.moved && Math.abs(pixels) < TAP_SLACK_PX) return;
    const fine = event.shiftKey || (byFinger && Math.abs(event.clientX - drag.startX) > FINE_DISTANCE_PX);
    const position = clamp(drag.position + (pixels / TRAVEL_PX) * (fine ? FINE_FACTOR : 1), 0, 1);
    drag = { ...drag, x: event.clientX, y: event.clientY, position, moved: true };
    set(roundValueAt(props.control, position));
  }

  const handlers = {
    pointerdown(event: PointerEvent): void {
      if (event.button !== 0) return;
      (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
      const position = positionOf(props.control, shown.value);
      drag = { startX: event.clientX, x: event.clientX, y: event.clientY, position, moved: false };
    },
    pointermove: follow,
    // Moves are held back until the next frame. Where there are raw updates, they come at once.
    pointerrawupdate(event: PointerEvent): void {
      if (event.timeStamp - followedMs >= LEAST_UPDATE_GAP_MS) follow(event);
    },
    pointerup(event: PointerEvent): void {
      if (!drag || drag.moved) return;
      if (event.timeStamp - lastTapMs < DOUBLE_TAP_MS) reset();
      lastTapMs = event.timeStamp;
    },
    // Otherwise a quick turn counts as a fling, and the next tap is spent on stopping it.
    touchmove(event: TouchEvent): void {
      if (event.cancelable) event.preventDefault();
    },
    lostpointercapture(): void {
      drag = undefined;
    },
    wheel(event: WheelEvent): void {
      // Shift turns a wheel's motion sideways; without it, sideways motion is left to scroll the board.
      const delta = event.deltaY || (event.shiftKey ? event.deltaX : 0);
      if (delta === 0) return;
      event.preventDefault();
      wheelPx += event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? delta : delta * WHEEL_NOTCH_PX;
      if (Math.abs(wheelPx) < WHEEL_NOTCH_PX) return;
      turn(-Math.sign(wheelPx) * (event.shiftKey ? TURN.fine : TURN.normal));
      wheelPx = 0;
    },
    keydown(event: KeyboardEvent): void {
      const share = KEY_TURNS[event.key];
      if (share) turn(event.shiftKey ? Math.sign(share) * TURN.fine : share);
      else if (event.key === 'Backspace' || event.key === 'Delete') reset();
      else if (event.key === 'Enter') type();
      else return;
      event.preventDefault();
    },
  };
  return { shown, set, handlers };
}
