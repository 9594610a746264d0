const TERMINAL_EVERY_MS = 100;
const LOG_EVERY_MS = 2000;

/** Progress on standard error: one line that is rewritten in a terminal, and a line now and then in a log. */
export class Progress {
  private shownMs = -Infinity;

  show(text: string): void {
    const { stderr } = process;
    if (performance.now() - this.shownMs < (stderr.isTTY ? TERMINAL_EVERY_MS : LOG_EVERY_MS)) return;
    this.shownMs = performance.now();
    this.clear();
    stderr.write(stderr.isTTY ? text.slice(0, (stderr.columns || Infinity) - 1) : `${text}\n`);
  }

  /** Call before anything else is printed. */
  clear(): void {
    if (!process.stderr.isTTY) return;
    process.stderr.cursorTo(0);
    process.stderr.clearLine(0);
  }
}
