// Arrays of dilated layers in series. Each layer adds to a skip path, which each array's head hands to the next.
import { readActivation } from './activation';
import type { Built, ModelSource } from './architecture';
import { partOf, rescaled, type Filter } from './filter';
import type { Signal, Term } from './graph';
import { readWaveNet, requireChannels, type ArrayConfig, type FinalHeadConfig } from './wavenet-config';
import { LayerStack, takeLayer } from './wavenet-layer';
import type { Weights } from './weights';

interface Widths {
  channels: number;
  bottleneck: number;
  skipChannels: number;
}

/** The sizes from 0 to 1 are shared equally among the widths that the array allows. */
function widthsAt(array: ArrayConfig, size: number): Widths {
  const channels = array.widths[Math.min(array.widths.length - 1, Math.floor(size * array.widths.length))];
  const bottleneck = Math.max(1, Math.floor((array.bottleneck * channels) / array.channels));
  return { channels, bottleneck, skipChannels: array.head1x1?.active ? array.skipChannels : bottleneck };
}

function takeFinalHead(weights: Weights, head: FinalHeadConfig, inputs: number): Filter[] {
  return head.kernel_sizes.map((taps, index, { length }) =>
    weights.filter({
      inputs: index === 0 ? inputs : head.channels,
      outputs: index === length - 1 ? head.out_channels : head.channels,
      taps,
      bias: true,
    }),
  );
}

export function waveNet({ graph, config, place, weights, size, addInner }: ModelSource): Built {
  const { arrays, head, conditioner } = readWaveNet(config, place);
  const condition = conditioner ? addInner(conditioner, `${place}.condition_dsp`) : graph.input;
  let trunk = graph.input;
  let handed: Term | undefined;
  for (const [index, array] of arrays.entries()) {
    requireChannels(condition.channels, array.condition_size, `the condition of ${place}.layers.${index}`);
    const { channels, bottleneck, skipChannels } = widthsAt(array, size);
    const spread = weights.filter({ inputs: array.input_size, outputs: array.channels, bias: false });
    const origin = { signal: trunk, filter: partOf(spread, trunk.channels, channels) };
    const stack = new LayerStack(graph, condition, bottleneck, origin);
    let sum =
      handed && graph.filter(handed.signal, partOf(handed.filter, handed.filter.inputs, skipChannels));
    for (const layer of array.layers) {
      const skip = stack.add(takeLayer(weights, array, layer), layer, skipChannels);
      sum = sum ? graph.add(sum, skip) : skip;
    }
    const { out_channels: outputs, kernel_size: taps, head_dilation: dilation, bias } = array.head;
    const filter = weights.filter({ inputs: array.skipChannels, outputs, taps, dilation, bias });
    handed = { signal: sum as Signal, filter: partOf(filter, skipChannels, outputs) };
    trunk = stack.trunk;
  }
  const { signal, filter } = handed as Term;
  const finalFilters = head ? takeFinalHead(weights, head, filter.outputs) : [];
  // The last weight overrides `head_scale` in the config.
  const [scale] = weights.take(1);
  let output = graph.filter(
    signal,
    rescaled(filter, () => scale),
  );
  for (const finalFilter of finalFilters) {
    const activation = readActivation(head?.activation, `${place}.head.activation`);
    output = graph.filter(graph.activate(output, activation), finalFilter);
  }
  return { output, slimmable: arrays.some(({ widths }) => widths.length > 1) };
}
