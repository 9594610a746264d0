import { powerSaveBlocker } from 'electron';
import type { Host } from '../host/host';

/** A player's hands are on the guitar, which the system takes for idleness. Muted, the computer may sleep. */
export function stayAwakeWhilePlaying({ state }: Host): void {
  let blocker: number | undefined;
  const follow = (): void => {
    const { status, awaitingInput } = state.get('audio');
    const playing = status.phase === 'running' && !awaitingInput && !state.get('levels').muted;
    if (playing) {
      blocker ??= powerSaveBlocker.start('prevent-display-sleep');
    } else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  };
  state.watch('audio', follow);
  state.watch('levels', follow);
}
