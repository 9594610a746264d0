import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { MAX_BACKLOG_FRAMES } from '../../native-audio/backends/ring-port';
import { synthesiseRiff } from '../../native-audio/dsp/demo-riff';
import { startAppOn, toneGains, untilGain } from '../devices/app-on-jack';
import { compareFrames, expectSameButForLateBlocks } from '../devices/late-blocks';
import { corpusPath, hasCorpus } from '../support/corpus';
import { decode, encode } from '../support/ffmpeg';
import { APP_INPUT, APP_OUTPUTS, JackServer, until, type JackOptions } from '../support/jack';
import { scratchFolder, tonebench } from '../support/process';
import { noise, peakOf, sine } from '../support/signals';

const HALF = 'gain level=-6.0206';
const TOLERANCE = 1e-5;

let jack: JackServer;
let app: Awaited<ReturnType<typeof startAppOn>>;

async function start(args: string[], server: JackOptions | 'no server' = {}) {
  jack = new JackServer();
  if (server !== 'no server') await jack.start(server);
  app = await startAppOn(jack, args);
}

afterEach(async () => {
  await app?.stop();
  await jack.stop();
});

async function renderOffline(input: Float32Array, chain: string) {
  const [inPath, outPath] = ['in.wav', 'out.wav'].map((name) => join(scratchFolder(), name));
  encode(inPath, [input], 48_000);
  expect(await tonebench(['render', inPath, outPath, '--chain', chain, '--tail', '0'])).toMatchObject({
    status: 0,
  });
  return decode(outPath).channels;
}

async function lateBlocks() {
  const readings = app.feeds.meters?.length ?? 0;
  return (await until('the meters', () => app.feeds.meters?.[readings + 1])).lateBlocks;
}

async function recordThroughApp(input: Float32Array, blockFrames: number) {
  const before = await lateBlocks();
  const heard = await jack.playAndRecord({ [APP_INPUT]: input }, APP_OUTPUTS);
  return { heard, blockFrames, lateBlocks: (await lateBlocks()) - before };
}

async function expectOfflineSound(input: Float32Array, chain: string, blockFrames: number) {
  const expected = await renderOffline(input, chain);
  expect(peakOf(expected[0])).toBeGreaterThan(0.02);
  await app.send({ type: 'feeds.subscribe', feeds: ['meters'] });
  let recording = await recordThroughApp(input, blockFrames);
  // A worker that the machine stalls for longer than its backlog skips input, and the echoes then differ too.
  for (let retries = 2; retries > 0 && recording.lateBlocks * blockFrames > MAX_BACKLOG_FRAMES; retries--) {
    const { wrong, excused } = compareFrames(recording, expected, TOLERANCE);
    if (wrong <= excused) break;
    await until(
      'the echoes to end',
      async () => peakOf((await jack.record(APP_OUTPUTS, 0.5))[0]) < TOLERANCE,
    );
    recording = await recordThroughApp(input, blockFrames);
  }
  expectSameButForLateBlocks(recording, expected, TOLERANCE);
}

test('a riff played through the app equals the offline render', async () => {
  const chain = 'distortion | lowpass | delay time=120ms mix=0.3 | gain level=-12';
  await start(['--input', 'system', '--chain', chain]);
  const riff = hasCorpus ? decode(corpusPath('guitar/riff.wav')).channels[0] : synthesiseRiff(48_000);
  await expectOfflineSound(riff, chain, 64);
});

test.each([24, 48, 96])(
  'blocks of %d frames sound the same, through convolution too',
  async (blockFrames) => {
    const response = join(scratchFolder(), 'response.wav');
    encode(response, [noise(3000, 0.05).map((sample, i) => sample * Math.exp(-i / 600))], 48_000);
    const chain = `cab file="${response}" | delay time=20ms | gain level=-12`;
    await start(['--input', 'system', '--chain', chain], { blockFrames });
    expect(app.state.audio.status.stream!.blockFrames).toBe(blockFrames);
    await expectOfflineSound(synthesiseRiff(48_000).slice(0, 48_000), chain, blockFrames);
  },
);

test('an empty chain adds nothing to the round trip of 64 frames, and the libraries print nothing', async () => {
  await start(['--input', 'system', '--chain', '']);
  expect((await jack.ports()).filter((port) => !port.startsWith('system:'))).toEqual([
    APP_INPUT,
    ...APP_OUTPUTS,
  ]);
  expect(await jack.roundTripFrames()).toBeCloseTo(64, 2);
  expect(await jack.roundTripFrames(APP_INPUT, APP_OUTPUTS[0])).toBeCloseTo(64, 2);
  expect(await app.stop()).toBe(0);
  expect(app.output.stderr).toMatch(/^.*Playing system to system.*\n$/);
  expect(await jack.ports()).not.toContain(APP_INPUT);
});

test('input 2 is heard on both sides, and input 1 is not', async () => {
  await start(['--input', 'system', '--input-channel', '2', '--chain', '']);
  expect(await jack.run('jack_lsp', '-c', 'tonebench:in_1')).toContain('system:capture_2');
  await untilGain(jack, 1, { input: 'tonebench:in_1' });
  expect(await toneGains(jack)).toEqual([0, 0]);
});

test('an input is muted until it is chosen', async () => {
  await start(['--chain', '']);
  expect(app.state.audio.awaitingInput).toBe(true);
  expect(await toneGains(jack)).toEqual([0, 0]);
  await app.send({ type: 'audio.configure', input: 'system' });
  await untilGain(jack, 1);
});

test('a server and then a card that appear late are waited for by name', async () => {
  await start(['--input', 'Große Box', '--chain', HALF], 'no server');
  expect(app.state.audio.status).toMatchObject({
    phase: 'waiting',
    message: expect.stringContaining('"Große Box"'),
  });
  await jack.start();
  await jack.plugCard('Another', [new Float32Array(64)], 0);
  await until('the other card', () => app.state.devices.some(({ name }) => name === 'Another'));
  expect(app.state.audio.status.phase).toBe('waiting');
  await jack.plugCard('Große Box', [sine(3000, 0.1)], 0);
  await app.phase('running');
  expect(await jack.run('jack_lsp', '-c', APP_INPUT)).toContain('Große Box:capture_1');
  await untilGain(jack, 0.5);
});

test('settings that fail are named, and the last working ones return', async () => {
  await start(['--input', 'system', '--chain', HALF]);
  await expect(app.send({ type: 'audio.configure', inputChannel: 7 })).rejects.toThrow('no input channel 7');
  await untilGain(jack, 0.5);
  await expect(app.send({ type: 'audio.configure', output: 'Gone' })).rejects.toThrow(
    '"Gone" is not connected',
  );
  await untilGain(jack, 0.5);
  expect(app.state.audio.settings).toMatchObject({ inputChannel: 1, output: '' });
});

test.runIf(hasCorpus)("a capture sounds on when the server's block and rate change", async () => {
  await start(['--input', 'system', '--chain', `nam file="${corpusPath('nam/community_feather.nam')}"`], {
    blockFrames: 128,
  });
  const steady = { seconds: 0.4 };
  const [gain] = await toneGains(jack, steady);
  expect(gain).toBeGreaterThan(0.01);
  await jack.setBlockFrames(256);
  await until('the new block', () => app.state.audio.status.stream?.blockFrames === 256);
  await untilGain(jack, gain, steady);
  await jack.stop();
  await jack.start({ sampleRateHz: 44_100 });
  await until('the new rate', () => app.state.audio.status.stream?.sampleRateHz === 44_100);
  await untilGain(jack, gain, { ...steady, sampleRateHz: 44_100 });
});

test('the app plays again, with its board, each of 20 times that the server is killed', async () => {
  await start(['--input', 'system', '--chain', HALF]);
  for (let round = 0; round < 20; round++) {
    await jack.kill();
    await app.phase('waiting');
    await jack.start();
    await app.phase('running');
    await untilGain(jack, 0.5);
  }
  expect(app.state.notices).toEqual([]);
});

test('an app that is killed leaves no process on the server', async () => {
  await start(['--input', 'system', '--chain', '']);
  await app.stop('SIGKILL');
  await until('its ports to go', async () => !(await jack.ports()).includes(APP_INPUT));
});
