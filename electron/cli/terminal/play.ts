// The page's keys in a terminal, so that Tonebench can be played over SSH.
import { spawnSync } from 'node:child_process';
import { emitKeypressEvents, type Key } from 'node:readline';
import { messageOf } from '../../../shared/errors';
import { pressKey, START_CURSOR } from '../../../shared/keys';
import type { Command } from '../../../shared/protocol';
import type { Host } from '../../host/host';
import { helpLines, statusLines, type View } from './display';
import { keyName } from './key-names';
import { LiveLines } from './screen';

const DRAW_MS = 80;
const MESSAGE_MS = 5000;
const USUAL_COLUMNS = 80;

/** A job in the background would be stopped, sound and all, as soon as it touched the terminal. */
export function ownsTerminal(): boolean {
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === 'dumb') return false;
  if (process.platform === 'win32') return true;
  const { stdout } = spawnSync('ps', ['-o', 'pgid=', '-o', 'tpgid=', '-p', String(process.pid)], {
    encoding: 'utf8',
  });
  const [group, foreground] = (stdout ?? '').trim().split(/\s+/).map(Number);
  return !(foreground > 0) || group === foreground;
}

/** Node writes to a terminal synchronously, so a stalled SSH link would stall the host with it. */
function stopBlocking(output: NodeJS.WriteStream): () => void {
  const { _handle: handle } = output as { _handle?: { setBlocking?(on: boolean): void } };
  if (process.platform !== 'win32') handle?.setBlocking?.(false);
  return () => handle?.setBlocking?.(true);
}

export function playInTerminal(host: Host, quit: () => void): void {
  const { stdin, stdout, stderr } = process;
  const view: View = { cursor: START_CURSOR, message: '' };
  const screen = new LiveLines(stdout);
  const blockAgain = [stdout, stderr].map(stopBlocking);
  let helping = false;
  let pasting = false;
  let messageTimer: NodeJS.Timeout | undefined;

  const draw = (): void => {
    const columns = stdout.columns || USUAL_COLUMNS;
    screen.draw(helping ? helpLines() : statusLines(host.state.all, view, columns));
  };
  const say = (message: string): void => {
    view.message = message;
    clearTimeout(messageTimer);
    messageTimer = setTimeout(() => (view.message = ''), MESSAGE_MS).unref();
  };
  const run = (command: Command): void => {
    host.run(command).then(
      () => command.type === 'preset.save' && say(`Saved ${host.state.get('rig').name}.`),
      (error: unknown) => say(messageOf(error)),
    );
  };
  const press = (_: unknown, key: Key): void => {
    const name = keyName(key);
    if (name === 'Ctrl+c') return quit();
    // Text that is pasted by mistake must not play as a hundred keys.
    if (key.name?.startsWith('paste-')) pasting = key.name === 'paste-start';
    if (pasting) return;
    const outcome = pressKey(name, host.state.all, view.cursor);
    helping = !helping && outcome?.help === true;
    view.cursor = outcome?.cursor ?? view.cursor;
    if (outcome?.command) run(outcome.command);
    else if (name.toLowerCase() === 'p') run({ type: 'remote.offer' });
    draw();
  };

  const { error: printError } = console;
  console.error = (...parts: unknown[]): void => {
    screen.clear();
    printError(...parts);
  };
  const timer = setInterval(draw, DRAW_MS);
  const stopFeeds = [
    host.feeds.listen('meters', (meters) => (view.meters = meters)),
    host.feeds.listen('tuner', ({ display }) => (view.tuner = display)),
  ];
  const restore = (): void => {
    process.off('exit', restore);
    clearInterval(timer);
    stopFeeds.forEach((stop) => stop());
    console.error = printError;
    stdin.off('keypress', press).pause().setRawMode(false);
    blockAgain.forEach((block) => block());
    screen.close();
  };
  // A terminal that has hung up fails every call. That is a reason to stop cleanly, not at once.
  for (const stream of [stdin, stdout, stderr]) stream.removeAllListeners('error').on('error', quit);
  emitKeypressEvents(stdin);
  stdin.setRawMode(true).on('keypress', press);
  stdout.on('resize', () => screen.clear());
  process.on('exit', restore);
  host.onStop(restore);
  draw();
}
