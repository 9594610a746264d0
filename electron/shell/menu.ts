import { app, Menu, shell, type MenuItemConstructorOptions } from 'electron';
import type { Host } from '../host/host';

export function menuFor(host: Host): Menu {
  const isMac = process.platform === 'darwin';
  const onlyIf = (wanted: boolean, ...items: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] =>
    wanted ? items : [];
  app.setAboutPanelOptions({
    applicationName: 'Tonebench',
    applicationVersion: host.state.get('app').version,
  });
  return Menu.buildFromTemplate([
    ...onlyIf(isMac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        { label: 'Open the Data Folder', click: () => void shell.openPath(host.data.root) },
        ...onlyIf(!isMac, { role: 'about' }),
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    // On macOS, text fields can copy and paste only through this menu.
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'togglefullscreen' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { type: 'separator' },
        { role: 'reload' },
        { role: 'toggleDevTools' },
      ],
    },
    { role: 'windowMenu' },
  ]);
}
