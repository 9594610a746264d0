const CLEAR_BELOW = '\x1b[J';
const CLEAR_LINE = '\x1b[K';
const WRAP = { off: '\x1b[?7l', on: '\x1b[?7h' };
/** Hides the cursor and has pasted text marked; and the reverse. */
const MODES = { enter: '\x1b[?25l\x1b[?2004h', leave: '\x1b[?2004l\x1b[?25h' };

type Output = Pick<NodeJS.WriteStream, 'write' | 'rows' | 'writableLength'>;

/** Lines that are redrawn in place, below what has been printed. The cursor rests on the first of them. */
export class LiveLines {
  private drawn = '';

  constructor(private readonly output: Output) {
    output.write(MODES.enter);
  }

  draw(lines: readonly string[]): void {
    const shown = lines.slice(0, Math.max(1, (this.output.rows || Infinity) - 1));
    const text = shown.map((line) => CLEAR_LINE + line).join('\r\n');
    // A slow link skips pictures, and does not queue them.
    if (text === this.drawn || this.output.writableLength > 0) return;
    this.drawn = text;
    const up = shown.length > 1 ? `\x1b[${shown.length - 1}A` : '';
    this.output.write(`${WRAP.off}${text}${CLEAR_BELOW}\r${up}${WRAP.on}`);
  }

  /** To be called before anything else is printed. */
  clear(): void {
    this.drawn = '';
    this.output.write(`\r${CLEAR_BELOW}`);
  }

  close(): void {
    this.clear();
    this.output.write(MODES.leave);
  }
}
