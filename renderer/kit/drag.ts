import { ref, shallowRef, watch, type ShallowRef } from 'vue';

/** For VueDraggable. A finger scrolls, unless it rests for a moment first. */
export const DRAG_OPTIONS = {
  animation: 150,
  delay: 200,
  delayOnTouchOnly: true,
  touchStartThreshold: 8,
  forceFallback: true,
  fallbackOnBody: true,
  fallbackTolerance: 5,
  preventOnFilter: false,
  ghostClass: 'drag-gap',
};

/** Counts finished drags. Every list heeds it, since a drag between two lists changes both. */
const drops = ref(0);

/** A copy of a list of the host's for a drag to change. `settle` goes back to the host's once it has answered. */
export function useDragList<T>(source: () => readonly T[]): {
  items: ShallowRef<T[]>;
  settle(command: Promise<unknown>): Promise<void>;
} {
  const items = shallowRef<T[]>([]);
  watch([source, drops], ([list]) => (items.value = [...list]), { immediate: true });
  return {
    items,
    async settle(command) {
      await command;
      drops.value++;
    },
  };
}
