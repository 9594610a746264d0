import { readdir, stat } from 'node:fs/promises';

const LOOK_INTERVAL_MS = 100;
/** A card or server shows a moment before it can be opened, so a change starts a run of quick attempts. */
const EAGER = { forMs: 3000, intervalMs: 100 };

/** A text that changes when a card is plugged in or a JACK server starts. Off Linux it never does. */
async function audioFingerprint(): Promise<string> {
  const socket = `/dev/shm/jack_${process.env.JACK_DEFAULT_SERVER ?? 'default'}_${process.getuid?.()}_0`;
  const [cards, server] = await Promise.all([
    readdir('/dev/snd').catch(() => []),
    stat(socket).catch(() => undefined),
  ]);
  return `${cards.join()} ${server?.ctimeMs}`;
}

/** Says when to try an absent device again. An attempt starts a process, which is too dear to do many times a second. */
export class RetryTimer {
  private fingerprint: string | undefined;
  private eagerUntilMs = 0;
  private timer: NodeJS.Timeout | undefined;

  /** Calls `retry` once: after `intervalMs`, or sooner if the audio hardware changes. */
  start(intervalMs: number, retry: () => void): void {
    this.cancel();
    const sinceMs = performance.now();
    const timer = setInterval(async () => {
      const fingerprint = await audioFingerprint();
      if (this.timer !== timer) return;
      const nowMs = performance.now();
      if (fingerprint !== (this.fingerprint ?? fingerprint)) this.eagerUntilMs = nowMs + EAGER.forMs;
      this.fingerprint = fingerprint;
      if (nowMs - sinceMs < (nowMs < this.eagerUntilMs ? EAGER.intervalMs : intervalMs)) return;
      this.cancel();
      retry();
    }, LOOK_INTERVAL_MS);
    this.timer = timer;
  }

  cancel(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
