interface PressHandlers {
  pointerdown(event: PointerEvent): void;
  lostpointercapture(): void;
  touchend(event: TouchEvent): void;
  click(event: MouseEvent): void;
  contextmenu(event: Event): void;
}

/** Handlers for `v-on` of a button that acts as it goes down, where a click would be late for the beat. */
export function usePress(press: () => void, release?: () => void): PressHandlers {
  let down = false;
  return {
    pointerdown(event) {
      const button = event.currentTarget as HTMLButtonElement;
      if (event.button !== 0 || button.disabled || down) return;
      button.setPointerCapture(event.pointerId);
      down = true;
      press();
    },
    lostpointercapture() {
      if (down) release?.();
      down = false;
    },
    // The press may have changed the view, and the finger's click would land on whatever is there now.
    touchend(event) {
      if (event.cancelable) event.preventDefault();
    },
    // Keys and screen readers click without a pointer.
    click(event) {
      if (event.detail > 0) return;
      press();
      release?.();
    },
    contextmenu(event) {
      if (down) event.preventDefault();
    },
  };
}
