import { onScopeDispose, shallowRef, type ShallowRef } from 'vue';
import type { FeedName, Feeds } from '../../shared/protocol';
import { useHost } from './host';

/** A feed's latest reading. The host sends it only while the component lives and the page is visible. */
export function useFeed<Name extends FeedName>(
  feed: Name,
  onReading?: (data: Feeds[Name]) => void,
): Readonly<ShallowRef<Feeds[Name] | undefined>> {
  const latest = shallowRef<Feeds[Name]>();
  onScopeDispose(
    useHost().listen(feed, (data) => {
      latest.value = data;
      onReading?.(data);
    }),
  );
  return latest;
}
