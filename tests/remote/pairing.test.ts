import { once } from 'node:events';
import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { DataFolder } from '../../electron/host/data-folder';
import type { Host } from '../../electron/host/host';
import { MAX_CLIENTS } from '../../electron/host/server/server';
import { CODE } from '../../shared/features/remote';
import { apiUrl, connect, startApp, startTestHost, until } from '../support/app';
import { scratchFolder, tonebench } from '../support/process';

const LOOPBACK = { remoteAddress: '127.0.0.1' };
let host: Host;
let localUrl: string;
const pairing = () => host.state.get('pairing')!;
const newCode = async () => (await host.run({ type: 'remote.offer' })).code;
const otherThan = (code: string) => (code === '00000000' ? '00000001' : '00000000');

async function post(body: unknown, url = pairing().urls[0]) {
  const response = await fetch(apiUrl(url, '/api/pair'), { method: 'POST', body: JSON.stringify(body) });
  return { status: response.status, ...((await response.json()) as { token?: string; message?: string }) };
}

/** The page's address for a newly paired phone. */
async function pair(name = 'Phone') {
  return `${pairing().urls[0]}?token=${(await post({ code: await newCode(), name })).token}`;
}

async function statusOf(url: string, headers = {}) {
  const [response] = await once(request(url, { headers, agent: false }).end(), 'response');
  return response.resume().statusCode;
}

describe('with the remote on', () => {
  beforeAll(async () => {
    host = await startTestHost({ ...LOOPBACK, remote: true, chain: 'gain | cab' });
    localUrl = await host.server.open();
  });
  afterAll(() => host.stop());
  afterEach(() => void vi.useRealTimers());

  test("without a pairing there is no state, even with the machine's own token", async () => {
    const [url] = pairing().urls;
    expect(pairing().urls).toEqual([expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/$/)]);
    for (const query of ['', '?token=wrong', new URL(localUrl).search, `?token=${pairing().offer!.code}`]) {
      await expect(connect(url + query)).rejects.toThrow(/401/);
      for (const path of ['/api/whoami', '/api/presets/export', '/api/take', '/api/loop'])
        expect(await statusOf(apiUrl(url + query, path))).toBe(401);
      expect((await fetch(apiUrl(url + query, '/api/library'), { method: 'POST', body: 'x' })).status).toBe(
        401,
      );
    }
    expect(await (await fetch(apiUrl(url, '/api/pair'))).json()).toEqual({ pairable: true });
  });

  test("a code pairs one device, as people type it, on the phones' port alone", async () => {
    const code = await newCode();
    expect((await post({ code }, localUrl)).status).toBe(403);
    const { token } = await post({ code: ` ${code.slice(0, 4)}-${code.slice(4)} `, name: '<b>Ana</b>' });
    expect(pairing()).toMatchObject({ offer: null, devices: [{ name: '<b>Ana</b>' }] });
    expect((await post({ code })).status).toBe(403);
    const phone = await connect(`${pairing().urls[0]}?token=${token}`);
    await phone.send({ type: 'tempo.set', bpm: 77 });
    expect(host.state.get('tempoBpm')).toBe(77);
    await expect(connect(localUrl.replace(/token=.*/, `token=${token}`))).rejects.toThrow(/401/);
    const path = host.data.path('remote.json');
    expect(readFileSync(path, 'utf8')).not.toContain(token);
    expect(statSync(path).mode & 0o077).toBe(0);
  });

  test('wrong codes, even all at once, use up the attempts and the code', async () => {
    const code = await newCode();
    const answers = await Promise.all(Array.from({ length: 12 }, () => post({ code: otherThan(code) })));
    expect(answers.filter(({ message }) => !/No code/.test(message!))).toHaveLength(CODE.attempts);
    expect(answers.filter(({ status }) => status === 429)).toHaveLength(1);
    expect(await post({ code })).toMatchObject({
      status: 403,
      message: expect.stringContaining('tonebench pair'),
    });
  });

  test('a malformed request is refused, and costs no attempt', async () => {
    const code = await newCode();
    for (const body of [
      undefined,
      null,
      [],
      {},
      { code: '123' },
      { code, name: 'a\u001b[2J' },
      { code, name: 'x'.repeat(81) },
    ])
      expect((await post(body)).status).toBe(400);
    expect((await post({ code, name: 'x'.repeat(2000) })).status).toBe(413);
    expect((await post({ code })).status).toBe(200);
  });

  test('a code expires, even over a sleep in which no timer runs', async () => {
    const code = await newCode();
    vi.setSystemTime(Date.now() + CODE.minutes * 60_000);
    expect((await post({ code })).status).toBe(403);
    vi.useRealTimers();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    await newCode();
    vi.advanceTimersByTime(CODE.minutes * 60_000);
    expect(pairing().offer).toBeNull();
  });

  test('a phone sees no code, and manages no pairing', async () => {
    const url = await pair();
    await newCode();
    const phone = await connect(url);
    expect(phone.state.pairing).toBeNull();
    let received = '';
    phone.socket.on('message', (data) => (received += data));
    const code = await newCode();
    const before = pairing();
    for (const type of ['remote.offer', 'remote.withdraw', 'remote.switch', 'remote.revoke'])
      await expect(phone.send({ type, pairing: before.devices[0].id } as never)).rejects.toThrow(
        /machine itself/,
      );
    await phone.send({ type: 'settings.restoreDefaults' }).catch(() => undefined);
    expect(pairing()).toBe(before);
    expect(received).not.toContain(code);
  });

  test('a phone reaches no file outside the library', async () => {
    const url = await pair();
    const phone = await connect(url);
    const outside = `${scratchFolder()}/private.wav`;
    writeFileSync(outside, 'private words');
    for (const file of [outside, '../token']) {
      await expect(phone.send({ type: 'pedal.set', pedal: 'cab', values: { file } })).rejects.toThrow(
        /library/,
      );
      await expect(phone.send({ type: 'rig.new', chain: `cab file="${file}"` })).rejects.toThrow(/library/);
    }
    for (const name of [outside, '../token', '../../token', '..']) {
      for (const command of [
        { type: 'library.delete', kind: 'response', name },
        { type: 'backing.load', track: name },
        { type: 'backing.delete', track: name },
        { type: 'take.delete', take: name },
      ] as const)
        await expect(phone.send(command)).rejects.toThrow(/has no|is no/);
      expect((await fetch(apiUrl(url, '/api/take', { take: name }))).ok).toBe(false);
    }
    await expect(phone.send({ type: 'preset.load', preset: outside })).rejects.toThrow(/no preset/);
    const body = JSON.stringify({ name: 'Outside', pedals: [{ effect: 'cab', values: { file: outside } }] });
    expect((await fetch(apiUrl(url, '/api/presets/import'), { method: 'POST', body })).status).toBe(200);
    const bundle = await fetch(apiUrl(url, '/api/presets/export', { preset: 'Outside', bundle: '1' }));
    expect(await bundle.text()).not.toContain('private words');
  });

  test.each([{ Origin: 'http://other.example' }, { Origin: 'null' }, { Host: 'other.example' }])(
    'another site is refused there too: %o',
    async (headers) => {
      const url = await pair();
      expect(await statusOf(apiUrl(url, '/api/whoami'))).toBe(200);
      for (const path of ['/', '/api/whoami', '/api/pair'])
        expect(await statusOf(apiUrl(url, path), headers)).toBe(403);
    },
  );

  test('revoking cuts off that phone at once, upload and all, and no other', async () => {
    const [keptUrl, url] = [await pair('Kept'), await pair('Lost')];
    const [kept, lost] = [await connect(keptUrl), await connect(url)];
    const headers = { 'Content-Length': 1000, Expect: '100-continue' };
    const upload = request(apiUrl(url, '/api/library', { name: 'a.wav' }), { method: 'POST', headers });
    await once(upload, 'continue');
    const ended = Promise.all([once(upload, 'error'), once(lost.socket, 'close')]);
    await host.run({ type: 'remote.revoke', pairing: pairing().devices.at(-1)!.id });
    await ended;
    await expect(connect(url)).rejects.toThrow(/401/);
    await kept.send({ type: 'tempo.set', bpm: 88 });
    expect(readFileSync(host.data.path('remote.json'), 'utf8')).not.toContain('Lost');
  });

  test('phones cannot take every place, and switching off ends them all', async () => {
    const url = await pair();
    const phones = await Promise.allSettled(Array.from({ length: MAX_CLIENTS + 1 }, () => connect(url)));
    expect(phones.some(({ status }) => status === 'rejected')).toBe(true);
    const local = await connect(localUrl);
    await local.send({ type: 'remote.switch', on: false });
    await until(() => host.server.clients.size === 1);
    await expect(connect(url)).rejects.toThrow(/ECONNREFUSED/);
    await local.send({ type: 'remote.switch', on: true });
    expect((await connect(url)).state.remote.on).toBe(true);
  });
});

test('it is off until switched on; then that and version 1 pairings last', async () => {
  const data = new DataFolder(scratchFolder());
  const restart = async () => {
    await host.stop();
    host = await startTestHost({ ...LOOPBACK, data });
    await host.server.open();
  };
  await restart();
  expect([host.state.get('remote').on, pairing().urls]).toEqual([false, []]);
  await expect(newCode()).rejects.toThrow(/remote is off/);
  await host.run({ type: 'remote.switch' });
  await restart();
  expect([host.state.get('remote').on, pairing().offer]).toEqual([true, null]);
  copyFileSync(new URL('../fixtures/remote-v1.json', import.meta.url), data.path('remote.json'));
  await restart();
  expect((await connect(`${pairing().urls[0]}?token=fixture-token`)).state.rig).toBeDefined();
  await host.stop();
});

test('a machine without a screen is paired from the command line', async () => {
  const app = await startApp(['--remote', '--remote-address', '127.0.0.1']);
  const run = (...args: string[]) =>
    tonebench(['pair', '--data-dir', app.dataDir, '--port', new URL(app.url).port, ...args]);
  try {
    const [, url, code] = await until(() =>
      /[█▀]\nScan this, or open (\S+)\nand type (\d{4} \d{4})/.exec(app.output.stderr),
    );
    expect(app.output.stdout).toBe(`${app.url}\n`);
    expect((await post({ code, name: 'First' }, url)).status).toBe(200);
    await run('--off');
    await expect(post({ code }, url)).rejects.toThrow();
    const offer = JSON.parse((await run('--json')).stdout);
    expect(offer.url).toBe(`${url}#pair=${offer.code}`);
    expect((await post({ code: offer.code, name: 'Second' }, url)).status).toBe(200);
    expect((await run('--revoke', 'first')).stdout).toMatch(/^\w{8} {2}[\d-]{10} {2}Second\n$/);
  } finally {
    await app.stop();
  }
  expect(await run('--list')).toMatchObject({ status: 1, stderr: expect.stringContaining('Start it') });
});
