import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../native-audio/nam/assemble';
import { readCapture } from '../../native-audio/nam/capture';
import { describeCapture } from '../../native-audio/nam/describe';
import { UserError } from '../../shared/errors';
import { answers } from '../fixtures/capture-answers.json';
import { render } from '../support/rig';
import { errorDb, noise } from '../support/signals';
import { captureFile, randomCapture } from './random-capture';

const ARRAY = {
  ...{ input_size: 1, condition_size: 1, channels: 2, kernel_size: 2, dilations: [1] },
  ...{ activation: 'Tanh', gated: false, head_size: 1, head_bias: true },
};
const waveNet = (array = {}, rest = {}) => ({
  version: '0.5.0',
  architecture: 'WaveNet',
  config: { layers: [{ ...ARRAY, ...array }], head: null, head_scale: 0.1 },
  weights: new Array(24).fill(0.1),
  ...rest,
});
const container = (...models: object[]) => ({
  version: '0.7.0',
  architecture: 'SlimmableContainer',
  config: { submodels: models.map((model, index) => ({ max_value: (index + 1) / models.length, model })) },
  weights: [],
});
const TEXT = JSON.stringify(waveNet());

test('seeded captures of every kind and size sound as NeuralAmpModelerCore plays them', async () => {
  const input = noise(1000, 1, 7);
  expect(answers.length).toBeGreaterThan(90);
  for (const [seed, answer] of answers.entries()) {
    const { model, size } = randomCapture(seed);
    const { left } = await render(`nam file="${captureFile(model)}" size=${size} raw=on`, input);
    const sampled = left.filter((_, frame) => frame % 90 === 0);
    expect(errorDb(sampled, answer), `seed ${seed}`).toBeLessThan(-90);
  }
});

describe('a description', () => {
  test('gives what the file says', () => {
    const metadata = {
      ...{ name: ' Plexi <b> ', modeled_by: 'Zoë', gear_make: 'Maker', gear_model: '1959', gear_type: 'amp' },
      ...{ tone_type: 'crunch', loudness: -21.5, input_level_dbu: 12.2, output_level_dbu: 4 },
    };
    expect(describeCapture(JSON.stringify(waveNet({}, { metadata, sample_rate: 44100.0 })))).toEqual({
      ...{ name: 'Plexi <b>', author: 'Zoë', gear: 'Maker 1959', gearType: 'amp', toneType: 'crunch' },
      ...{
        architecture: 'WaveNet',
        version: '0.5.0',
        sampleRateHz: 44_100,
        weightCount: 24,
        slimmable: false,
      },
      ...{ loudnessDb: -21.5, inputLevelDbu: 12.2, outputLevelDbu: 4 },
    });
  });

  test.each([undefined, null, -1])('takes a rate of %s for 48 kHz', (rate) => {
    expect(describeCapture(JSON.stringify(waveNet({}, { sample_rate: rate }))).sampleRateHz).toBe(48_000);
  });

  test.each([null, [], 'text', { name: 7, loudness: 'loud', input_level_dbu: 1e9, gear_make: null }])(
    'drops metadata of %j',
    (metadata) =>
      expect(describeCapture(JSON.stringify(waveNet({}, { metadata })))).toEqual(describeCapture(TEXT)),
  );

  test('of a container prefers its own fields to those of its model', () => {
    const model = waveNet({}, { sample_rate: 96_000, metadata: { name: 'Inner', loudness: -10 } });
    const text = JSON.stringify({ ...container(model, model), metadata: { name: null, loudness: -20 } });
    expect(describeCapture(text)).toMatchObject({
      name: 'Inner',
      loudnessDb: -20,
      sampleRateHz: 96_000,
      slimmable: true,
    });
  });

  test.each([
    ['a byte-order mark', `\uFEFF${TEXT}`],
    ['Windows line ends', JSON.stringify(waveNet(), null, 4).replaceAll('\n', '\r\n') + '\r\n'],
    ['Python’s NaN', TEXT.replace('{', '{"metadata": {"loudness": NaN, "training": [\n  -Infinity, NaN]},')],
  ])('is not upset by %s', (_, text) => expect(describeCapture(text)).toEqual(describeCapture(TEXT)));

  test('keeps a name that looks like Python’s NaN', () => {
    const name = 'Take: NaN, "[NaN]"';
    const text = JSON.stringify(waveNet({}, { metadata: { name, gain: 0 } })).replace(
      '"gain":0',
      '"gain":NaN',
    );
    expect(describeCapture(text).name).toBe(name);
  });
});

const nested = (depth: number): object => (depth === 0 ? waveNet() : container(nested(depth - 1)));

test.each<[string, object | string, RegExp]>([
  ['an empty file', '', /not a Neural Amp Modeler capture/],
  ['a web page', '<!DOCTYPE html><p>Sign in', /not a Neural Amp Modeler capture/],
  ['other JSON', { name: 'Clean', pedals: [] }, /not a Neural Amp Modeler capture/],
  ['half a download', TEXT.slice(0, -30), /cut short/],
  ['too few weights', waveNet({}, { weights: [1, 2] }), /has 2 weights, but its WaveNet needs 24/],
  ['too many weights', waveNet({}, { weights: new Array(25).fill(0) }), /has 25 weights, but .* 24/],
  ['a wrong count in a size not played', container(waveNet({}, { weights: [] }), waveNet()), /has 0 weights/],
  ['a weight that is NaN', TEXT.replace('[0.1,0.1', '[0.1,NaN'), /weight 2 is not a finite number/],
  ['a weight past single precision', TEXT.replace('[0.1', '[1e39'), /weight 1 is not a finite number/],
  [
    'an unknown architecture',
    waveNet({}, { architecture: 'CatLSTM' }),
    /architecture, "CatLSTM".*WaveNet, LSTM/,
  ],
  ['an unknown activation', waveNet({ activation: 'constructor' }), /activation, "constructor"/],
  ['a later version', waveNet({}, { version: '0.8.0' }), /version, "0.8.0".*0.5 to 0.7/],
  ['an earlier version', waveNet({}, { version: '0.4.0' }), /version, "0.4.0"/],
  ['an absurd rate', waveNet({}, { sample_rate: 48 }), /sample rate of 48 Hz/],
  ['a missing field', waveNet({ dilations: undefined }), /config.layers.0.dilations is missing/],
  ['a negative dilation', waveNet({ dilations: [-1] }), /dilations.0 is not valid/],
  ['a short list', waveNet({ activation: [] }), /activation has 0 entries for 1 layers/],
  ['groups that do not divide', waveNet({ groups_input: 3 }), /do not divide into 3 groups/],
  ['knob inputs', waveNet({ input_size: 3 }), /takes 3 input channels/],
  ['a condition that nothing gives', waveNet({ condition_size: 2 }), /condition .* 1 channels where 2/],
  [
    'absurd channels',
    waveNet({ channels: 1e9 }),
    /too large.*channels is 1000000000, and the limit is 1,024/,
  ],
  ['an absurd dilation', waveNet({ dilations: [2 ** 40] }), /too large.*dilations.0/],
  ['absurd weights', waveNet({ channels: 1000, kernel_size: 1e6 }), /too large.*2,000,000 weights/],
  ['absurd memory', waveNet({ channels: 64, dilations: [2 ** 20] }), /too large.*memory/],
  ['absurd nesting', nested(9), /too large.*deep/],
])('%s is refused with its cause', (_, model, cause) => {
  const read = () => describeCapture(typeof model === 'string' ? model : JSON.stringify(model));
  expect(read).toThrow(UserError);
  expect(read).toThrow(cause);
});

test('with any one value replaced, a capture is either laid out or refused with a message', () => {
  const odd = fc.oneof(
    fc.constantFrom(undefined, null, 0, -1, 1, 2, 3, 0.5, 1e300, true, false, [], {}),
    fc.jsonValue(),
  );
  const survives = (seed: number, choice: number, replacement: unknown) => {
    const { model, size } = randomCapture(seed);
    const places: [Record<string, unknown>, string][] = [];
    JSON.stringify(model, function (key, value) {
      if (key) places.push([this, key]);
      return key === 'weights' ? undefined : value;
    });
    const [holder, key] = places[choice % places.length];
    holder[key] = replacement;
    try {
      const { graph, output } = readCapture(JSON.stringify(model), size);
      assemble(graph, output);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  };
  fc.assert(fc.property(fc.nat(1000), fc.nat(), odd, survives), { seed: 1, numRuns: 200 });
});
