import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DataFolder } from '../../electron/host/data-folder';
import type { Host, HostOptions } from '../../electron/host/host';
import { apiUrl, connect, listen, startApp, startTestHost, until } from '../support/app';
import { decode, encode } from '../support/ffmpeg';
import { APP_INPUT, APP_OUTPUTS, JackServer } from '../support/jack';
import { scratchFolder } from '../support/process';
import { amplitudeAt, clickDb, errorDb, peakOf, sine } from '../support/signals';

const stoppers: (() => unknown)[] = [];
afterEach(async () => {
  for (const stop of stoppers.splice(0).reverse()) await stop();
});

function saved(name: string, samples: Float32Array, rateHz = 48_000, codec?: string) {
  const path = join(scratchFolder(), name);
  encode(path, [samples], rateHz, codec);
  return path;
}

async function start(options: Partial<HostOptions> = {}) {
  const host = await startTestHost({ chain: '', ...options });
  stoppers.push(() => host.stop());
  await host.server.open();
  return host;
}

async function fetchAudio(url: string, path: string, query: Record<string, string> = {}) {
  const response = await fetch(apiUrl(url, path, query));
  expect(response.status).toBe(200);
  const file = join(scratchFolder(), 'download.wav');
  writeFileSync(file, Buffer.from(await response.arrayBuffer()));
  return decode(file).channels;
}

const post = (host: Host, name: string, body: Buffer) =>
  fetch(apiUrl(host.server.url, '/api/backing', { name }), { method: 'POST', body });
const muteGuitar = (host: Host) => host.engine.mute('input', 'test', true);

describe('the recorder', () => {
  test('a take lines up, re-amps, plays, and is there after a restart', async () => {
    const host = await start({ chain: 'fuzz threshold=1 level=0' });
    await host.run({ type: 'metronome.switch', on: true });
    const { take } = (await host.run({ type: 'recorder.record' })) as { take: string };
    await listen(host).next(1.2);
    await host.run({ type: 'recorder.record' });
    await host.run({ type: 'metronome.switch', on: false });
    const track = async (id: string, backing = '0') =>
      (await fetchAudio(host.server.url, '/api/take', { take, track: id, backing }))[0];
    const [dry, processed, backing] = await Promise.all(
      ['dry', 'processed', 'backing'].map((id) => track(id)),
    );
    // Under its threshold the fuzz only delays, by its oversampler's latency.
    expect(errorDb(processed, dry)).toBeLessThan(-30);
    expect(peakOf(backing)).toBeGreaterThan(0.1);
    expect(
      errorDb(
        await track('processed', '1'),
        processed.map((sample, i) => sample + backing[i]),
      ),
    ).toBeLessThan(-120);

    expect(await host.run({ type: 'take.reamp', take })).toEqual({ track: 'reamp-1' });
    expect(
      errorDb((await track('reamp-1')).subarray(2000, 50_000), processed.subarray(2000, 50_000)),
    ).toBeLessThan(-60);
    await host.run({ type: 'rig.new', chain: 'gain level=-20' });
    await host.run({ type: 'preset.save', name: 'Quiet' });
    await host.run({ type: 'rig.new' });
    await host.run({ type: 'take.reamp', take, preset: 'quiet' });
    expect(
      errorDb(
        await track('reamp-2'),
        dry.map((sample) => sample / 10),
      ),
    ).toBeLessThan(-100);

    muteGuitar(host);
    await listen(host).next(0.2);
    const output = listen(host);
    await host.run({ type: 'take.play', take, track: 'dry', withBacking: false });
    await until(() => !host.state.get('recorder').playback?.playing);
    const heard = output.finish();
    const lead = heard.findIndex(
      (sample, i) => Math.abs(sample - dry[9000]) + Math.abs(heard[i + 1] - dry[9001]) < 1e-7,
    );
    expect(errorDb(heard.subarray(lead, lead + 40_000), dry.subarray(9000, 49_000))).toBeLessThan(-100);

    await host.run({ type: 'take.rename', take, name: '<Solo> "ß" ../..' });
    const { takes } = host.state.get('recorder');
    expect(takes).toMatchObject([{ name: '<Solo> "ß" ../..', seconds: dry.length / 48_000 }]);
    await host.stop();
    const next = await start({ data: host.data });
    expect(next.state.get('recorder').takes).toEqual(takes);
    expect((await fetch(apiUrl(next.server.url, '/api/take', { take, track: '../take' }))).status).toBe(400);
    await next.run({ type: 'take.delete', take });
    expect([next.state.get('recorder').takes, readdirSync(next.data.path('trash')).length]).toEqual([[], 1]);
  });

  test('a change of rate ends the take, and keeps it', async () => {
    const host = await start();
    await host.run({ type: 'recorder.record' });
    await listen(host).next(0.5);
    await host.run({ type: 'audio.configure', sampleRateHz: 44_100 });
    await until(() => host.state.get('recorder').takes.length === 1);
    expect(host.state.get('recorder').takes[0].seconds).toBeGreaterThan(0.4);
    expect(host.state.get('notices')[0].text).toContain('sample rate changed');
  });

  async function recordInApp() {
    const app = await startApp(['--chain', '']);
    stoppers.push(app.stop);
    const client = await connect(app.url);
    await client.send({ type: 'feeds.subscribe', feeds: ['recorder', 'meters'] });
    // The load is known after half a second of audio, when the sound has long faded in.
    await until(() => client.feeds.meters?.some(({ load }) => load > 0));
    const { take } = await client.send<{ take: string }>({ type: 'recorder.record' });
    const tracks = () =>
      ['dry', 'processed'].map((id) => decode(join(app.dataDir, 'takes', take, `${id}.wav`)).channels[0]);
    return { app, client, tracks, seconds: () => client.feeds.recorder?.at(-1)?.recordedSeconds ?? 0 };
  }

  test('a kill loses less than a second, and leaves files that play as they are', async () => {
    const { app, tracks, seconds } = await recordInApp();
    await until(() => seconds() > 2);
    await app.stop('SIGKILL');
    for (const samples of tracks()) {
      expect(samples.length / 48_000).toBeGreaterThan(seconds() - 0.9);
      expect(peakOf(samples)).toBeGreaterThan(0.05);
    }
    const next = await startApp([], { dataDir: app.dataDir });
    stoppers.push(next.stop);
    expect((await connect(next.url)).state.recorder.takes).toMatchObject([{ name: 'Take 1' }]);
  });

  test.skipIf(process.platform !== 'linux')(
    'a disk that takes no more ends the take whole, and says so',
    async () => {
      const { app, client, tracks } = await recordInApp();
      const limitBytes = 1_000_003;
      execFileSync('prlimit', ['--pid', String(app.child.pid), `--fsize=${limitBytes}`]);
      await until(() => client.state.recorder.takes.length === 1);
      expect(client.state.recorder.recording).toBe(false);
      expect(client.state.notices[0].text).toMatch(/Recording stopped.*disk/);
      const [dry, processed] = tracks();
      expect(errorDb(processed, dry)).toBeLessThan(-100);
      expect(dry.length).toBeGreaterThan(limitBytes / 8 - 48_000);
    },
  );
});

test('a loop is run by one switch, outlives the worker and the stream, and is exported', async () => {
  const host = await start({ standIn: saved('tone.wav', sine(220, 30)) });
  expect((await fetch(apiUrl(host.server.url, '/api/loop'))).status).toBe(400);
  const output = listen(host);
  const looper = () => host.state.get('looper');
  for (const phase of ['recording', 'playing', 'overdubbing', 'playing']) {
    await host.run({ type: 'looper.press' });
    expect(looper().phase).toBe(phase);
    await output.next(0.6);
  }
  await host.run({ type: 'looper.press', down: true });
  await until(() => looper().canRedo);
  await host.run({ type: 'looper.press', down: false });
  muteGuitar(host);
  await output.next(0.3);
  expect(peakOf(await output.next(0.3))).toBeCloseTo(0.25, 2);
  expect(clickDb(output.finish())).toBeLessThan(-70);

  const [exported] = await fetchAudio(host.server.url, '/api/loop');
  expect(exported.length).toBe(Math.round(looper().seconds * 48_000));
  expect(amplitudeAt(exported, 220)).toBeCloseTo(0.25, 2);

  await host.engine['supervisor']['active']['thread'].terminate();
  await until(() => host.state.get('notices').some(({ text }) => text.includes('was replaced')));
  expect(peakOf(await listen(host).next(0.3))).toBeCloseTo(0.25, 2);

  await host.run({ type: 'audio.configure', sampleRateHz: 44_100 });
  await host.run({ type: 'looper.halfSpeed' });
  await host.run({ type: 'looper.stop' });
  await host.run({ type: 'looper.play' });
  const slow = listen(host);
  await slow.next(0.1);
  expect(amplitudeAt(await slow.next(0.2), 110, 44_100)).toBeGreaterThan(0.12);
  expect(looper()).toMatchObject({ phase: 'playing', halfSpeed: true, canRedo: true });
});

test('a loop is saved as it is made, and is there after a kill, until it is cleared', async () => {
  const app = await startApp(['--input', saved('tone.wav', sine(220, 30)), '--chain', '', '--frames', '256']);
  stoppers.push(() => app.stop());
  const { send, feeds } = await connect(app.url);
  const path = join(app.dataDir, 'loop.wav');
  await send({ type: 'feeds.subscribe', feeds: ['looper'] });
  await send({ type: 'looper.record' });
  await until(() => (feeds.looper?.at(-1)?.seconds ?? 0) > 0.6);
  await send({ type: 'looper.play' });
  await until(() => existsSync(path));
  const loop = await fetchAudio(app.url, '/api/loop');
  await app.stop('SIGKILL');

  const host = await start({ data: new DataFolder(app.dataDir) });
  expect(host.state.get('looper').phase).toBe('stopped');
  expect(await fetchAudio(host.server.url, '/api/loop')).toEqual(loop);
  muteGuitar(host);
  await host.run({ type: 'looper.play' });
  await listen(host).next(0.2);
  expect(peakOf(await listen(host).next(0.3))).toBeCloseTo(0.25, 2);
  await host.run({ type: 'looper.clear' });
  await until(() => !existsSync(path));
});

test('with a cable from output to input on JACK, a take and a loop line up with the click to the frame', async () => {
  const jack = await new JackServer().start({ blockFrames: 256 });
  stoppers.push(() => jack.stop(), vi.unstubAllEnvs);
  for (const [name, value] of Object.entries(jack.env)) vi.stubEnv(name, value);
  // The cable is a player who is never late. The chain is quiet, so that little goes round again.
  const chain = 'fuzz threshold=1 level=-60';
  const host = await start({ chain, audio: { backend: 'portaudio', input: 'system', output: 'system' } });
  await jack.connect(APP_OUTPUTS[0], APP_INPUT);
  await host.run({ type: 'lab.measure', runs: 1 });
  await host.run({ type: 'lab.mute', on: false });
  await host.run({ type: 'tempo.set', bpm: 300 });
  await host.run({ type: 'metronome.set', beatsPerBar: 1 });
  await host.run({ type: 'metronome.switch' });
  const { take } = (await host.run({ type: 'recorder.record' })) as { take: string };
  await host.run({ type: 'looper.record' });
  await listen(host).next(2);
  await host.run({ type: 'recorder.record' });
  await host.run({ type: 'looper.play' });

  /** Where in the beat the click peaks, at the median, which a late block does not move. */
  const peakInBeat = (samples: Float32Array) => {
    const beats = Array.from({ length: 9 }, (_, beat) => samples.subarray(9600 * beat, 9600 * (beat + 1)));
    return beats.map((beat) => beat.indexOf(Math.max(...beat))).sort((a, b) => a - b)[4];
  };
  const peaks: number[] = [];
  for (const track of ['backing', 'dry', 'processed'])
    peaks.push(peakInBeat((await fetchAudio(host.server.url, '/api/take', { take, track }))[0]));
  expect(peaks).toEqual([peaks[0], peaks[0], peaks[0]]);

  muteGuitar(host);
  const output = listen(host);
  await output.next(2.2);
  await host.run({ type: 'metronome.switch' });
  await output.next(2.2);
  const heard = output.finish();
  const lastBeats = heard.subarray(9600 * (Math.floor(heard.length / 9600) - 9));
  expect(peakOf(lastBeats)).toBeLessThan(0.001);
  expect(peakInBeat(lastBeats)).toBe(peakInBeat(heard));
});

test('the metronome keeps the shared tempo, and a loop fits its bars', async () => {
  const host = await start({ standIn: saved('silence.wav', new Float32Array(4800)) });
  await host.run({ type: 'tempo.set', bpm: 240 });
  await host.run({ type: 'metronome.set', beatsPerBar: 3 });
  const output = listen(host);
  await host.run({ type: 'metronome.switch' });
  await host.run({ type: 'looper.record' });
  await output.next(0.7);
  await host.run({ type: 'looper.play' });
  expect(host.state.get('looper').seconds % 0.75).toBe(0);
  await output.next(0.5);
  const heard = output.finish();
  const starts = [...heard.keys()].filter(
    (i) => heard[i] !== 0 && peakOf(heard.subarray(Math.max(0, i - 4), i)) === 0,
  );
  expect(starts.slice(0, 4).map((frame) => frame - starts[0])).toEqual([0, 12_000, 24_000, 36_000]);

  await host.run({ type: 'metronome.switch' });
  await host.run({ type: 'drums.switch' });
  expect(amplitudeAt(await listen(host).next(1), 55)).toBeGreaterThan(0.001);
});

test('a backing track of another rate plays after the chain, seeks, loops, and survives a new rate', async () => {
  const host = await start({ chain: 'gain level=-40' });
  muteGuitar(host);
  const refused = await post(host, 'notes.mp3', Buffer.from('text'));
  expect(await refused.json()).toEqual({
    message: expect.stringMatching(/^notes\.mp3: this is not an audio/),
  });
  const song = Float32Array.from(
    [sine(300, 20, 0.25, 22_050), sine(500, 2, 0.25, 22_050)].flatMap((part) => [...part]),
  );
  const bytes = readFileSync(saved('song.flac', song, 22_050, 'flac'));
  expect(await (await post(host, '../Größe: 1.flac', bytes)).json()).toEqual({ track: 'Größe  1' });
  expect(host.state.get('backing')).toMatchObject({ tracks: ['Größe  1'], seconds: 22, playing: false });

  const hear = (hz: number, rateHz = 48_000) =>
    until(async () => Math.abs(amplitudeAt(await listen(host).next(0.2), hz, rateHz) - 0.25) < 0.001);
  const output = listen(host);
  await host.run({ type: 'backing.set', levelDb: 0 });
  await host.run({ type: 'backing.play' });
  await hear(300);
  await host.run({ type: 'backing.section', startSeconds: 20.5, endSeconds: 21.1 });
  await host.run({ type: 'backing.seek', seconds: 20.8 });
  await hear(500);
  await output.next(1.5);
  expect(host.state.get('backing').playing).toBe(true);
  expect(clickDb(output.finish())).toBeLessThan(-70);

  await host.run({ type: 'audio.configure', sampleRateHz: 44_100 });
  await hear(500, 44_100);
  await host.run({ type: 'backing.loop', on: false });
  await until(() => !host.state.get('backing').playing);
  await host.run({ type: 'backing.delete', track: 'Größe  1' });
  await expect(host.run({ type: 'backing.play' })).rejects.toThrow(/No backing track/);
});
