import type { FeedName, Feeds } from '../../shared/protocol';

type Listener = (data: never) => void;

/** Live readings, which are made only while somebody listens. */
export class FeedHub {
  private readonly listeners = new Map<FeedName, Set<Listener>>();
  private readonly producers = new Map<FeedName, (wanted: boolean) => void>();

  /** `demand` is told when the first listener comes and when the last one goes. */
  offer(name: FeedName, demand: (wanted: boolean) => void = () => undefined): void {
    this.producers.set(name, demand);
    if (this.listeners.get(name)?.size) demand(true);
  }

  has(name: string): name is FeedName {
    return this.producers.has(name as FeedName);
  }

  publish<Name extends FeedName>(name: Name, data: Feeds[Name]): void {
    for (const listener of this.listeners.get(name) ?? []) listener(data as never);
  }

  /** Returns a function that stops listening. */
  listen<Name extends FeedName>(name: Name, listener: (data: Feeds[Name]) => void): () => void {
    const listeners = this.listeners.get(name) ?? new Set();
    this.listeners.set(name, listeners.add(listener));
    if (listeners.size === 1) this.producers.get(name)?.(true);
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.producers.get(name)?.(false);
    };
  }
}
