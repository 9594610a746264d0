// The real Electron: the packaged app that TONEBENCH_APP names, or else this checkout if the binary is there.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { _electron } from 'playwright';
import { expect, onTestFinished, test } from 'vitest';
import { installedPath } from '../../native-audio/install-paths';
import { connect, until } from '../support/app';
import { scratchFolder } from '../support/process';

/** Importing `electron` would try to download it. */
function downloadedBinary() {
  const pathFile = installedPath('node_modules/electron/path.txt');
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (hasDisplay && existsSync(pathFile)) return join(pathFile, '../dist', readFileSync(pathFile, 'utf8'));
}

const packaged = process.env.TONEBENCH_APP;
const executablePath = packaged ? resolve(packaged) : downloadedBinary();

test.runIf(executablePath)(
  'the app plays in its window, stays there, downloads, and stops cleanly',
  async () => {
    const dataDir = scratchFolder();
    const flags = [`--data-dir=${dataDir}`, '--backend=null', '--port=0', '--no-warm-up'];
    const app = await _electron.launch({
      executablePath,
      args: [...(packaged ? [] : [installedPath()]), ...flags],
    });
    const child = app.process();
    const exited = once(child, 'exit');
    onTestFinished(() => void child.kill('SIGKILL'));
    const page = await app.firstWindow({ timeout: 120_000 });
    await page.locator('.frame').waitFor();
    expect(await page.evaluate('typeof require + typeof process')).toBe('undefinedundefined');
    expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');

    const token = readFileSync(join(dataDir, 'token'), 'utf8').trim();
    const { origin } = new URL(page.url());
    const { state, feeds, send } = await connect(`${origin}/?token=${token}`);
    await send({ type: 'feeds.subscribe', feeds: ['meters'] });
    await until(() => feeds.meters?.some(({ outputPeakDb }) => outputPeakDb[0] > -60));
    // This loads the addon, and on Linux starts the driver's process from Electron's binary.
    await send({ type: 'audio.configure', backend: 'portaudio', store: false }).catch(({ message }) =>
      expect(message).toContain('No sound card'),
    );

    const saved = join(dataDir, 'export.json');
    await app.evaluate(
      ({ session }, path) =>
        void session.defaultSession.once('will-download', (_, item) => item.setSavePath(path)),
      saved,
    );
    const href = `/api/presets/export?preset=${state.rig.preset}&token=${token}`;
    await page.evaluate((link) => Object.assign(document.createElement('a'), link).click(), {
      href,
      download: '',
    });
    await until(() => existsSync(saved) && readFileSync(saved, 'utf8').includes('tonebench-preset'));

    const prevented = app.evaluate(
      ({ BrowserWindow }) =>
        new Promise((done) =>
          BrowserWindow.getAllWindows()[0].webContents.once('will-navigate', (event) =>
            done(event.defaultPrevented),
          ),
        ),
    );
    await app.evaluate(() => undefined);
    await page.evaluate(
      (elsewhere) => void setTimeout(() => location.assign(elsewhere)),
      origin.replace('127.0.0.1', 'localhost'),
    );
    expect(await prevented).toBe(true);

    await send({ type: 'levels.set', masterDb: -7 });
    await app.close();
    expect((await exited)[0]).toBe(0);
    expect(readFileSync(join(dataDir, 'settings.json'), 'utf8')).toContain('"masterDb": -7');
  },
);
