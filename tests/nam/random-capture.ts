// Seeded captures that wander over the whole format. tests/fixtures/capture-answers.json holds what
// NeuralAmpModelerCore makes of the first ones, so a change to what a seed gives needs new answers.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCapture } from '../../native-audio/nam/capture';
import { scratchFolder } from '../support/process';
import { random } from '../support/signals';

const PLAIN_ACTIVATIONS = [
  ...['Tanh', 'Hardtanh', 'Fasttanh', 'ReLU', 'LeakyReLU', 'Sigmoid'],
  ...['SiLU', 'Hardswish', 'LeakyHardtanh', 'Softsign'],
];
const FILMS = [
  ...['conv_pre', 'conv_post', 'input_mixin_pre', 'input_mixin_post'],
  ...['activation_pre', 'activation_post', 'layer1x1_post', 'head1x1_post'],
];

class Maker {
  private readonly next: () => number;

  constructor(seed: number) {
    this.next = random(seed);
    this.list(4, this.next);
  }

  whole = (min: number, max: number) => min + Math.floor(this.next() * (max - min + 1));
  chance = (share = 0.5) => this.next() < share;
  pick = <T>(choices: T[]) => choices[this.whole(0, choices.length - 1)];
  list = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index));
  dilations = () => this.list(this.whole(1, 4), () => this.pick([1, 2, 3, 7, 31, 64, 65, 130]));
  groups = (...counts: number[]) =>
    this.pick([1, 2, 3, 4].filter((n) => counts.every((count) => count % n === 0)));

  activation(channels: number) {
    if (this.chance(0.7)) return this.pick(PLAIN_ACTIVATIONS);
    return this.pick<object>([
      { type: 'LeakyReLU', negative_slope: 0.2 },
      { type: 'PReLU', negative_slopes: this.list(channels, () => 1.5 * this.next() - 0.25) },
      { type: 'LeakyHardTanh', min_val: -0.2, max_val: 0.3, min_slope: 0.1, max_slope: 0.4 },
    ]);
  }

  /** Gives it as many weights as the reader asks for. The reference player refuses a WaveNet with any other count. */
  model(architecture: string, config: object, weightOf = () => this.next() - 0.5) {
    const model = { version: '0.7.0', architecture, config, sample_rate: 48_000, weights: [] as number[] };
    try {
      readCapture(JSON.stringify(model));
    } catch (error) {
      const count = /it has 0 weights, but its \w+ needs (\d+)/.exec(String(error))?.[1];
      if (!count) throw error;
      model.weights = this.list(Number(count), weightOf);
    }
    return model;
  }

  linear() {
    return this.model('Linear', { receptive_field: this.whole(1, 600), bias: this.chance() });
  }

  lstm(outputs = 1) {
    const config = { input_size: 1, hidden_size: this.whole(1, 18), num_layers: this.whole(1, 3) };
    return this.model('LSTM', { ...config, out_channels: outputs });
  }

  convNet(outputs = 1) {
    const channels = this.whole(1, 13);
    const config = { channels, dilations: this.dilations(), activation: this.activation(channels) };
    const batchnorm = this.chance();
    // Variances cannot be negative.
    const weightOf = batchnorm ? () => 0.05 + 0.4 * this.next() : undefined;
    return this.model('ConvNet', { ...config, batchnorm, out_channels: outputs }, weightOf);
  }

  /** The options that file version 0.6 added to a layer array. */
  extras(channels: number, conditions: number, layers: number, first: boolean, slim: boolean) {
    const groups = (...counts: number[]) => (slim ? 1 : this.groups(...counts));
    const hasSkip = this.chance() && (first || !slim);
    const bottleneck = (first || hasSkip) && this.chance() ? this.whole(1, 9) : channels;
    const skipChannels = first ? this.whole(1, 6) : channels;
    const hasResidual = bottleneck !== channels || this.chance(0.8);
    const films = FILMS.filter(
      (name) =>
        this.chance(0.3) && (name !== 'layer1x1_post' || hasResidual) && (name !== 'head1x1_post' || hasSkip),
    );
    const filmGroups = () => groups(conditions, channels, bottleneck, skipChannels);
    return {
      bottleneck,
      activation: this.list(layers, () => this.activation(slim ? 1 : bottleneck)),
      gating_mode: this.list(layers, () => this.pick(['none', 'gated', 'blended'])),
      secondary_activation: this.list(layers, () => this.pick(PLAIN_ACTIVATIONS)),
      ...(slim && { activation: this.pick(PLAIN_ACTIVATIONS) }),
      groups_input: groups(channels, bottleneck),
      groups_input_mixin: groups(conditions, bottleneck),
      layer1x1: { active: hasResidual, groups: groups(channels, bottleneck) },
      head1x1: { active: hasSkip, out_channels: skipChannels, groups: groups(bottleneck, skipChannels) },
      ...Object.fromEntries(
        films.map((name) => [`${name}_film`, { active: true, shift: this.chance(), groups: filmGroups() }]),
      ),
    };
  }

  waveNet(style: 'classic' | 'modern' | 'slimmable', outputs = 1, conditioned = false): object {
    const conditions = conditioned ? this.whole(1, 6) : 1;
    const widths = this.list(this.whole(1, 3), () => this.whole(1, 13));
    const finalHead = style === 'modern' && this.chance(0.3);
    const layers = widths.map((channels, index) => {
      const dilations = this.dilations();
      const headSize = widths[index + 1] ?? (finalHead ? this.whole(1, 5) : outputs);
      const array = { input_size: widths[index - 1] ?? 1, condition_size: conditions, channels, dilations };
      const oldSpelling = { kernel_size: this.whole(1, 4), head_size: headSize, head_bias: this.chance() };
      if (style === 'classic')
        return { ...array, ...oldSpelling, activation: this.pick(PLAIN_ACTIVATIONS), gated: this.chance() };
      const extras = this.extras(channels, conditions, dilations.length, index === 0, style === 'slimmable');
      if (style === 'slimmable') {
        const kwargs = this.chance()
          ? {}
          : { allowed_channels: [...new Set([Math.ceil(channels / 2), channels])] };
        return {
          ...array,
          ...oldSpelling,
          ...extras,
          slimmable: { method: 'slice_channels_uniform', kwargs },
        };
      }
      const head = { out_channels: headSize, kernel_size: this.whole(1, 5), head_dilation: this.whole(1, 3) };
      const kernelSizes = dilations.map(() => this.whole(1, 6));
      return { ...array, ...extras, kernel_sizes: kernelSizes, head: { ...head, bias: this.chance() } };
    });
    const head = finalHead && {
      channels: this.whole(1, 6),
      out_channels: outputs,
      kernel_sizes: this.list(this.whole(1, 3), () => this.whole(1, 4)),
      activation: this.pick(PLAIN_ACTIVATIONS),
    };
    const conditioners = [
      () => this.waveNet('modern', conditions),
      () => this.lstm(conditions),
      () => this.convNet(conditions),
    ];
    const conditioner = conditioned ? this.pick(conditioners)() : null;
    return this.model('WaveNet', {
      layers,
      head: head || null,
      head_scale: 0.02,
      condition_dsp: conditioner,
    });
  }

  container() {
    const models = [this.convNet(), this.linear(), this.waveNet('classic')];
    const submodels = models.map((model, index) => ({ max_value: [0.25, 0.5, 1][index], model }));
    return this.model('SlimmableContainer', { submodels });
  }
}

export function randomCapture(seed: number) {
  const maker = new Maker(seed);
  const kinds = [
    () => maker.linear(),
    () => maker.lstm(),
    () => maker.convNet(),
    () => maker.container(),
    () => maker.waveNet('classic'),
    () => maker.waveNet('modern'),
    () => maker.waveNet('modern', 1, true),
    () => maker.waveNet('slimmable', 1, maker.chance(0.3)),
  ];
  return { model: kinds[seed % kinds.length](), size: maker.pick([0, 0.25, 0.4, 0.5, 0.8, 1]) };
}

/** Writes a model, or any text, to a new file. */
export function captureFile(model: object | string) {
  const path = join(scratchFolder(), 'Größe (1).nam');
  writeFileSync(path, typeof model === 'string' ? model : JSON.stringify(model));
  return path;
}
