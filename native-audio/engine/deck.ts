import { add, clear } from '../dsp/blocks';
import type { Chain } from './chain';

/** Older tails are faded out, so that quick preset changes cannot pile up work. */
const MAX_RINGING_CHAINS = 2;

export interface DeckListener {
  /** The chain has begun to fade in. */
  started(chainId: number): void;
  /** The chain's memory is no longer used. */
  finished(chainId: number): void;
  faulted(chainId: number, pedal: string, cause: string): void;
}

interface Entry {
  id: number;
  chain: Chain;
  reportedFaults: Set<string>;
}

/** Plays one chain at a time, crossfades to the next, and lets the ones before ring out. */
export class Deck {
  private incoming: Entry | undefined = undefined;
  /** Oldest first; the last is the one being played. */
  private readonly sounding: Entry[] = [];

  constructor(private readonly listener: DeckListener) {}

  get latencyFrames(): number {
    const { sounding } = this;
    return sounding.length > 0 ? sounding[sounding.length - 1].chain.latencyFrames : 0;
  }

  /** A chain that is still waiting for its turn gives way to this one. */
  cue(id: number, chain: Chain): void {
    if (this.incoming) this.listener.finished(this.incoming.id);
    this.incoming = { id, chain, reportedFaults: new Set() };
  }

  /** Drops every chain at once. */
  clear(): void {
    for (const { id } of this.sounding.splice(0)) this.listener.finished(id);
    if (this.incoming) this.listener.finished(this.incoming.id);
    this.incoming = undefined;
  }

  process(
    inputLeft: Float32Array,
    inputRight: Float32Array,
    left: Float32Array,
    right: Float32Array,
    frames: number,
  ): void {
    clear(left, frames);
    clear(right, frames);
    for (let index = 0; index < this.sounding.length; index++) {
      const { chain } = this.sounding[index];
      chain.process(inputLeft, inputRight, frames);
      add(chain.left, left, frames);
      add(chain.right, right, frames);
    }
  }

  /** A little housekeeping, for the time between two blocks. */
  tend(): void {
    const { sounding, incoming } = this;
    for (let index = sounding.length - 1; index >= 0; index--) {
      if (sounding[index].chain.isFinished) this.listener.finished(sounding.splice(index, 1)[0].id);
    }
    const playing = sounding.length > 0 ? sounding[sounding.length - 1] : undefined;
    if (playing) this.reportFaults(playing);
    if (!incoming) return;
    if (!incoming.chain.isBuilt) incoming.chain.buildNextSlot();
    else if (!playing || playing.chain.isFadedIn) this.start(incoming, playing);
  }

  private start(incoming: Entry, playing: Entry | undefined): void {
    const { sounding } = this;
    playing?.chain.leave();
    let ringing = 0;
    for (let index = sounding.length - 1; index >= 0; index--) {
      const { chain } = sounding[index];
      if (!chain.isEnding && ++ringing > MAX_RINGING_CHAINS) chain.end();
    }
    sounding.push(incoming);
    this.incoming = undefined;
    this.listener.started(incoming.id);
  }

  private reportFaults({ id, chain, reportedFaults }: Entry): void {
    for (let index = 0; index < chain.slots.length; index++) {
      const slot = chain.slots[index];
      if (slot.fault === undefined || reportedFaults.has(slot.id)) continue;
      reportedFaults.add(slot.id);
      this.listener.faulted(id, slot.id, slot.fault);
    }
  }
}
