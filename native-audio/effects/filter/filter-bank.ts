import { Biquad } from '../../dsp/biquad';
import type { MonoProcessor, Setup, TransferSection } from '../define';

/** Sets the filters from the controls, and returns how many of them are in use. */
export type Design<V> = (filters: readonly Biquad[], values: V, sampleRateHz: number) => number;

class FilterBank<V> implements MonoProcessor<V> {
  readonly latencyFrames = 0;
  tailSeconds = 0;
  private readonly filters: Biquad[];
  private usedCount = 0;

  constructor(
    private readonly sampleRateHz: number,
    size: number,
    private readonly design: Design<V>,
  ) {
    this.filters = Array.from({ length: size }, () => new Biquad(sampleRateHz));
  }

  update(values: V): void {
    this.usedCount = this.design(this.filters, values, this.sampleRateHz);
    this.tailSeconds = 0;
    for (let index = 0; index < this.usedCount; index++) this.tailSeconds += this.filters[index].tailSeconds;
  }

  process(samples: Float32Array, frames: number): void {
    for (let index = 0; index < this.usedCount; index++) this.filters[index].process(samples, frames);
  }

  sections(values: V): TransferSection[] {
    this.update(values);
    return this.filters.slice(0, this.usedCount).map((filter) => filter.section());
  }
}

/** The `create` and `transfer` of an effect that is up to `size` second-order filters in series. */
export function filterBank<V>(
  size: number,
  design: Design<V>,
): { create(setup: Setup): MonoProcessor<V>; transfer(values: V, sampleRateHz: number): TransferSection[] } {
  return {
    create: (setup) => new FilterBank(setup.sampleRateHz, size, design),
    transfer: (values, sampleRateHz) => new FilterBank(sampleRateHz, size, design).sections(values),
  };
}
