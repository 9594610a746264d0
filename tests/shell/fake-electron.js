// Stands in for the `electron` module, so that the shell's bundle runs under Node with the real host. It tells the
// test of each call, and runs what the test sends. It shows the shell's logic, and nothing of Electron's own.
import { EventEmitter } from 'node:events';

const spy =
  (name, result) =>
  (...args) => (process.send({ name, args: JSON.parse(JSON.stringify(args)) }), result);
const cancels = (target, name, fields) => {
  let cancelled = false;
  target.emit(name, { ...fields, preventDefault: () => (cancelled = true) });
  return cancelled;
};
let window;

export const app = Object.assign(new EventEmitter(), {
  setPath: spy('setPath'),
  setAboutPanelOptions: spy('about'),
  requestSingleInstanceLock: () => !process.env.IS_SECOND,
  whenReady: async () => undefined,
  quit: () => cancels(app, 'before-quit') || process.exit(99),
  exit: (status) => process.send({}, () => process.exit(status)),
});
export const dialog = { showErrorBox: spy('dialog') };
export const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: spy('menu') };
export const powerSaveBlocker = { start: spy('stayAwake', 0), stop: spy('maySleep') };
export const screen = { getDisplayMatching: () => ({ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }) };
export const shell = {};
export const systemPreferences = { askForMediaAccess: async () => true };

export class BrowserWindow extends EventEmitter {
  webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: (handler) => spy('newWindow')(handler()),
    session: Object.assign(new EventEmitter(), {
      setPermissionRequestHandler: (handler) => handler(null, 'media', spy('permission')),
      setPermissionCheckHandler: (handler) => spy('permission')(handler()),
    }),
  });
  loadURL = spy('load', Promise.resolve());
  show = spy('show');
  isMinimized = () => false;
  isMaximized = () => false;
  isFullScreen = () => false;

  constructor(options) {
    super();
    spy('window')(options);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    window = this;
  }
}

const ACTS = {
  emit: (name) => app.emit(name),
  navigate: (url) => spy('blocked')(cancels(window.webContents, 'will-navigate', { url })),
  move: (bounds) => Object.assign(window, { getNormalBounds: () => bounds }).emit('move'),
};
process.on('message', ([act, value]) => ACTS[act](value));
