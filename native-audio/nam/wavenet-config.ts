// A WaveNet's `config`, with the spellings of file versions 0.5 to 0.7 brought to one form.
import { z } from 'zod';
import { readActivation, type Activation } from './activation';
import { inputCount, requireOneInput } from './architecture';
import {
  channelCount,
  damaged,
  dilationFrames,
  dilationList,
  LIMITS,
  read,
  tapCount,
  unsupported,
} from './checks';

const SLIMMING_METHOD = 'slice_channels_uniform';

const groups = channelCount.default(1);
const gatingSchema = z.enum(['none', 'gated', 'blended']);
const filmSchema = z.preprocess(
  (value) => value || { active: false },
  z.object({ active: z.boolean().default(true), shift: z.boolean().default(true), groups }),
);
export type FilmConfig = z.infer<typeof filmSchema>;

const arraySchema = z.object({
  input_size: channelCount,
  condition_size: channelCount,
  channels: channelCount,
  bottleneck: channelCount.nullish(),
  dilations: dilationList,
  kernel_size: z.unknown().optional(),
  kernel_sizes: z.unknown().optional(),
  activation: z.unknown(),
  secondary_activation: z.unknown().optional(),
  gated: z.boolean().nullish(),
  gating_mode: z.unknown().optional(),
  groups_input: groups,
  groups_input_mixin: groups,
  layer1x1: z.object({ active: z.boolean(), groups }).default({ active: true, groups: 1 }),
  head1x1: z.object({ active: z.boolean(), out_channels: channelCount.optional(), groups }).nullish(),
  head: z.unknown().optional(),
  head_size: channelCount.nullish(),
  head_bias: z.boolean().nullish(),
  conv_pre_film: filmSchema,
  conv_post_film: filmSchema,
  input_mixin_pre_film: filmSchema,
  input_mixin_post_film: filmSchema,
  activation_pre_film: filmSchema,
  activation_post_film: filmSchema,
  layer1x1_post_film: filmSchema,
  head1x1_post_film: filmSchema,
  slimmable: z
    .object({
      method: z.string().optional(),
      kwargs: z.object({ allowed_channels: z.array(channelCount).min(1).nullish() }).nullish(),
    })
    .nullish(),
});
type StoredArray = z.infer<typeof arraySchema>;

const arrayHeadSchema = z.object({
  out_channels: channelCount,
  kernel_size: tapCount,
  head_dilation: dilationFrames.default(1),
  bias: z.boolean(),
});

const finalHeadSchema = z.object({
  channels: channelCount,
  out_channels: channelCount,
  kernel_sizes: z.array(tapCount).min(1).max(LIMITS.layers),
  activation: z.unknown(),
});
export type FinalHeadConfig = z.infer<typeof finalHeadSchema>;

const waveNetSchema = z.object({
  layers: z.array(arraySchema).min(1).max(LIMITS.parts),
  head: finalHeadSchema.nullish(),
  condition_dsp: z.unknown().optional(),
  in_channels: inputCount,
});

export interface LayerConfig {
  taps: number;
  dilation: number;
  activation: Activation;
  /** A second half of the channels multiplies the activation, or blends it with its input. */
  gate?: { blends: boolean; activation: Activation };
}

export interface ArrayConfig extends StoredArray {
  bottleneck: number;
  /** The channels that each layer adds to the skip path. */
  skipChannels: number;
  head: z.infer<typeof arrayHeadSchema>;
  layers: LayerConfig[];
  /** The channel counts that it can be slimmed to, in rising order. */
  widths: number[];
}

function readLayers(array: StoredArray, place: string): LayerConfig[] {
  const count = array.dilations.length;
  return array.dilations.map((dilation, index) => {
    /** A setting is one value for all layers, or a list with a value for each. */
    const own = (name: keyof StoredArray, fallback?: unknown): [unknown, string] => {
      const value = array[name] ?? fallback;
      if (!Array.isArray(value)) return [value, `${place}.${name}`];
      if (value.length !== count)
        throw damaged(`${place}.${name} has ${value.length} entries for ${count} layers`);
      return [value[index] ?? fallback, `${place}.${name}.${index}`];
    };
    const gating = read(gatingSchema, ...own('gating_mode', array.gated ? 'gated' : 'none'));
    const layer: LayerConfig = {
      taps: read(tapCount, ...own(array.kernel_sizes ? 'kernel_sizes' : 'kernel_size')),
      dilation,
      activation: readActivation(...own('activation')),
    };
    if (gating === 'none') return layer;
    const activation = readActivation(...own('secondary_activation', 'Sigmoid'));
    return { ...layer, gate: { blends: gating === 'blended', activation } };
  });
}

function readWidths({ slimmable, channels }: StoredArray, place: string): number[] {
  if (!slimmable?.method) return [channels];
  if (slimmable.method !== SLIMMING_METHOD)
    throw unsupported('slimming method', slimmable.method, [SLIMMING_METHOD]);
  const widths =
    slimmable.kwargs?.allowed_channels ?? Array.from({ length: channels }, (_, index) => index + 1);
  if (widths.at(-1) !== channels || widths.some((width, index) => width <= widths[index - 1])) {
    throw damaged(`the allowed channels of ${place} do not rise to its ${channels} channels`);
  }
  return widths;
}

function readArray(array: StoredArray, place: string): ArrayConfig {
  const bottleneck = array.bottleneck ?? array.channels;
  const head = array.head ?? {
    out_channels: array.head_size ?? undefined,
    kernel_size: 1,
    bias: array.head_bias,
  };
  return {
    ...array,
    bottleneck,
    skipChannels: array.head1x1?.active ? (array.head1x1.out_channels ?? array.channels) : bottleneck,
    head: read(arrayHeadSchema, head, `${place}.head`),
    layers: readLayers(array, place),
    widths: readWidths(array, place),
  };
}

export function requireChannels(found: number, needed: number, what: string): void {
  if (found !== needed) throw damaged(`${what} has ${found} channels where ${needed} are needed`);
}

export function readWaveNet(
  config: unknown,
  place: string,
): { arrays: ArrayConfig[]; head?: FinalHeadConfig; conditioner: unknown } {
  const { layers, head, condition_dsp: conditioner, in_channels } = read(waveNetSchema, config, place);
  requireOneInput(in_channels, layers[0].input_size);
  const arrays = layers.map((array, index) => readArray(array, `${place}.layers.${index}`));
  for (let index = 1; index < arrays.length; index++) {
    const [before, array] = arrays.slice(index - 1);
    requireChannels(array.input_size, before.channels, `the input of ${place}.layers.${index}`);
    requireChannels(before.head.out_channels, array.skipChannels, `the head of ${place}.layers.${index - 1}`);
  }
  return { arrays, head: head ?? undefined, conditioner };
}
