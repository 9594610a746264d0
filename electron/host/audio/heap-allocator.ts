import type { Region } from '../../../native-audio/engine/mail';

const ALIGNMENT_BYTES = 64;

/** Hands out stretches of the shared heap, lowest first, so that the same pages are used again and again. */
export class HeapAllocator {
  /** In order of address. */
  private readonly taken: Region[] = [];

  constructor(private readonly capacityBytes: number) {}

  take(wantedBytes: number): Region | undefined {
    const bytes = Math.ceil(wantedBytes / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
    let byteOffset = 0;
    for (let index = 0; index <= this.taken.length; index++) {
      const next = this.taken.at(index);
      if (byteOffset + bytes <= (next?.byteOffset ?? this.capacityBytes)) {
        const region = { byteOffset, bytes };
        this.taken.splice(index, 0, region);
        return region;
      }
      if (next) byteOffset = next.byteOffset + next.bytes;
    }
    return undefined;
  }

  release(region: Region): void {
    const index = this.taken.indexOf(region);
    if (index >= 0) this.taken.splice(index, 1);
  }
}
