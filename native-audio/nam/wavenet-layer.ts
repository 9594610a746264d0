// One WaveNet layer: z = activation(convolution(x) + mix-in(condition)); x + matrix(z) goes on, and z goes to the
// skip path. FiLM (a gain and a shift made from the condition) can act before or after each of those parts.
import { composed, partOf, type Filter } from './filter';
import type { Graph, Signal, Term } from './graph';
import type { ArrayConfig, FilmConfig, LayerConfig } from './wavenet-config';
import type { Weights } from './weights';

interface Film {
  filter: Filter;
  shifts: boolean;
}

export interface LayerWeights {
  convolution: Filter;
  mixIn: Filter;
  residual?: Filter;
  skip?: Filter;
  beforeConvolution?: Film;
  afterConvolution?: Film;
  beforeMixIn?: Film;
  afterMixIn?: Film;
  beforeActivation?: Film;
  afterActivation?: Film;
  afterResidual?: Film;
  afterSkip?: Film;
}

export function takeLayer(weights: Weights, array: ArrayConfig, layer: LayerConfig): LayerWeights {
  const { channels, bottleneck, skipChannels, layer1x1, head1x1, condition_size: conditions } = array;
  const { taps, dilation } = layer;
  const outputs = layer.gate ? 2 * bottleneck : bottleneck;
  const matrix = (inputs: number, outputs: number, groups: number, bias: boolean = true): Filter =>
    weights.filter({ inputs, outputs, groups, bias });
  const film = ({ active, shift, groups }: FilmConfig, width: number): Film | undefined =>
    active ? { filter: matrix(conditions, shift ? 2 * width : width, groups), shifts: shift } : undefined;
  // In the order of the file.
  return {
    convolution: weights.filter({
      inputs: channels,
      outputs,
      taps,
      dilation,
      groups: array.groups_input,
      bias: true,
    }),
    mixIn: matrix(conditions, outputs, array.groups_input_mixin, false),
    residual: layer1x1.active ? matrix(bottleneck, channels, layer1x1.groups) : undefined,
    skip: head1x1?.active ? matrix(bottleneck, skipChannels, head1x1.groups) : undefined,
    beforeConvolution: film(array.conv_pre_film, channels),
    afterConvolution: film(array.conv_post_film, outputs),
    beforeMixIn: film(array.input_mixin_pre_film, conditions),
    afterMixIn: film(array.input_mixin_post_film, outputs),
    beforeActivation: film(array.activation_pre_film, outputs),
    afterActivation: film(array.activation_post_film, bottleneck),
    afterResidual: layer1x1.active ? film(array.layer1x1_post_film, channels) : undefined,
    afterSkip: head1x1?.active ? film(array.head1x1_post_film, skipChannels) : undefined,
  };
}

/** Adds the layers of one array to a graph. A slimmed array uses the leading rows and columns of each filter. */
export class LayerStack {
  /** What the next layer hears. */
  trunk: Signal;
  /** How `trunk` was made, until a layer has added to it. */
  private origin: Term | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly condition: Signal,
    private readonly bottleneck: number,
    origin: Term,
  ) {
    this.origin = origin;
    this.trunk = graph.mix([origin]);
  }

  /** Gives what the layer adds to the skip path, in at most `skipChannels` channels. */
  add(weights: LayerWeights, layer: LayerConfig, skipChannels: number): Signal {
    const { graph, bottleneck, trunk } = this;
    const activated = this.modulate(this.activate(weights, layer), weights.afterActivation);
    if (weights.residual) {
      const residual = partOf(weights.residual, bottleneck, trunk.channels);
      // The reference player stores this FiLM for any layer but applies it in blended ones alone.
      this.trunk =
        weights.afterResidual && layer.gate?.blends
          ? graph.add(trunk, this.modulate(graph.filter(activated, residual), weights.afterResidual))
          : graph.filter(activated, residual, trunk);
      this.origin = undefined;
    }
    if (!weights.skip) return activated;
    const skip = graph.filter(activated, partOf(weights.skip, bottleneck, skipChannels));
    return this.modulate(skip, weights.afterSkip);
  }

  private activate(weights: LayerWeights, { activation, gate }: LayerConfig): Signal {
    const { graph, bottleneck } = this;
    const heard = this.modulate(this.trunk, weights.beforeConvolution);
    const condition = this.modulate(this.condition, weights.beforeMixIn);
    const width = gate ? 2 * bottleneck : bottleneck;
    const drive = (first: number): Signal => {
      const modulate = (signal: Signal, film?: Film): Signal => this.modulate(signal, film, first, width);
      const convolution = this.shortened(
        heard,
        partOf(weights.convolution, heard.channels, bottleneck, first),
      );
      const mixIn = {
        signal: condition,
        filter: partOf(weights.mixIn, condition.channels, bottleneck, first),
      };
      const sum =
        weights.afterConvolution || weights.afterMixIn
          ? graph.add(
              modulate(graph.mix([convolution]), weights.afterConvolution),
              modulate(graph.mix([mixIn]), weights.afterMixIn),
            )
          : graph.mix([convolution, mixIn]);
      return modulate(sum, weights.beforeActivation);
    };
    const driven = drive(0);
    const activated = graph.activate(driven, activation);
    if (!gate) return activated;
    const share = graph.activate(drive(bottleneck), gate.activation);
    return gate.blends ? graph.blend(driven, activated, share) : graph.multiply(activated, share);
  }

  /** A trunk that is a narrower signal spread over more channels is cheaper to filter at its source. */
  private shortened(signal: Signal, filter: Filter): Term {
    const { origin } = this;
    if (!origin || signal !== this.trunk || origin.signal.channels >= signal.channels)
      return { signal, filter };
    return { signal: origin.signal, filter: composed(origin.filter, filter) };
  }

  /** `signal` is the channels from `first` on, of the `width` that the FiLM acts on. */
  private modulate(signal: Signal, film?: Film, first: number = 0, width: number = signal.channels): Signal {
    if (!film) return signal;
    const { graph, condition } = this;
    const rows = (start: number): Filter => partOf(film.filter, condition.channels, signal.channels, start);
    const scaled = graph.multiply(signal, graph.filter(condition, rows(first)));
    return film.shifts ? graph.filter(condition, rows(width + first), scaled) : scaled;
  }
}
