// Messages for this screen alone. Those for every screen are the host's `notices`.
import { defineStore } from 'pinia';
import { ref } from 'vue';
import { messageOf } from '../../shared/errors';
import type { Notice } from '../../shared/features/app';

const SHOWN_MS = { info: 4000, warning: 12_000, error: 12_000 };
const MAX_TOASTS = 3;

export const useToasts = defineStore('toasts', () => {
  const list = ref<Notice[]>([]);
  let count = 0;

  function dismiss(id: number): void {
    list.value = list.value.filter((toast) => toast.id !== id);
  }

  function show(text: string, level: Notice['level'] = 'info'): void {
    const id = ++count;
    list.value = [...list.value.filter((toast) => toast.text !== text), { id, level, text }].slice(
      -MAX_TOASTS,
    );
    setTimeout(() => dismiss(id), SHOWN_MS[level]);
  }

  /** Waits for some work, and shows its error instead of rejecting. */
  async function attempt<T>(work: Promise<T>): Promise<T | undefined> {
    try {
      return await work;
    } catch (error) {
      show(messageOf(error), 'error');
      return undefined;
    }
  }

  return { list, show, dismiss, attempt };
});
