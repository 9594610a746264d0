import { app, BrowserWindow, screen, type Rectangle, type WebContents } from 'electron';
import { join } from 'node:path';
import { z } from 'zod';
import { installedPath } from '../../native-audio/install-paths';
import type { Host } from '../host/host';

const USUAL_SIZE = { width: 1280, height: 820 };
const LEAST_SIZE = { minWidth: 390, minHeight: 400 };
/** So much of the title bar must be on a screen for the window to be dragged by it. */
const GRIP_PX = 48;
const RELOAD_DELAY_MS = 1000;

const placeSchema = z.object({
  bounds: z
    .object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() })
    .nullable(),
  maximized: z.boolean(),
});

/** The screen that the window was on may have been unplugged. */
function reachable(bounds: Rectangle | null): Partial<Rectangle> {
  if (!bounds) return USUAL_SIZE;
  const area = screen.getDisplayMatching(bounds).workArea;
  const size = { width: Math.min(bounds.width, area.width), height: Math.min(bounds.height, area.height) };
  const isInReach =
    bounds.x + size.width >= area.x + GRIP_PX &&
    bounds.x <= area.x + area.width - GRIP_PX &&
    bounds.y >= area.y &&
    bounds.y <= area.y + area.height - GRIP_PX;
  return isInReach ? { ...bounds, ...size } : size;
}

/** The page gets no permission and goes nowhere else. Its downloads are saved where the player says. */
function confine(page: WebContents, host: Host): void {
  const { origin } = new URL(host.server.url);
  const isOurs = (url: string): boolean => URL.canParse(url) && new URL(url).origin === origin;
  page.on('will-navigate', (event) => isOurs(event.url) || event.preventDefault());
  page.on('will-redirect', (event) => isOurs(event.url) || event.preventDefault());
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.session.setPermissionRequestHandler((_page, _permission, answer) => answer(false));
  page.session.setPermissionCheckHandler(() => false);
  page.session.on('will-download', (_event, item) => {
    item.setSaveDialogOptions({ defaultPath: join(app.getPath('downloads'), item.getFilename()) });
    item.once('done', (_done, outcome) => {
      if (outcome === 'interrupted')
        host.warn(`${item.getFilename()} was not saved. Check the disk, and try again.`);
    });
  });
}

/** A window with no page in it yet. A kiosk's place is not remembered. */
export function openWindow(host: Host, kiosk: boolean): BrowserWindow {
  const place = host.settings.section('window', placeSchema, { bounds: null, maximized: false });
  const window = new BrowserWindow({
    ...reachable(place.value.bounds),
    ...LEAST_SIZE,
    kiosk,
    title: 'Tonebench',
    icon: installedPath('resources/icons/icon.png'),
    backgroundColor: '#17191d',
    // The spelling checker would download dictionaries.
    webPreferences: { contextIsolation: true, sandbox: true, nodeIntegration: false, spellcheck: false },
  });
  confine(window.webContents, host);
  // The sound goes on without the page.
  window.webContents.on('render-process-gone', () => {
    setTimeout(() => window.isDestroyed() || window.reload(), RELOAD_DELAY_MS);
  });
  if (kiosk) return window;

  if (place.value.maximized) window.maximize();
  const remember = (): void => {
    if (!window.isMinimized() && !window.isFullScreen())
      place.update({ bounds: window.getNormalBounds(), maximized: window.isMaximized() });
  };
  return window
    .on('move', remember)
    .on('resize', remember)
    .on('maximize', remember)
    .on('unmaximize', remember);
}
