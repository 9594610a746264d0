// Compiles the addon where the package has been installed. Whatever happens, the install succeeds: all but the
// way to the sound card works without it.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/files.js';

/** npm hides what a script prints unless it fails, so this goes to the terminal itself if there is one. */
function tell(text) {
  try {
    const terminal = openSync(process.platform === 'win32' ? '\\\\.\\CONOUT$' : '/dev/tty', 'r+');
    writeSync(terminal, `\n${text}\n`);
    closeSync(terminal);
  } catch {
    console.error(text);
  }
}

const isCheckout = existsSync(join(root, 'tsconfig.json'));
if (!isCheckout) {
  const { stderr } = spawnSync(process.execPath, [join(root, 'scripts/build.js'), 'addon'], {
    encoding: 'utf8',
  });
  if (!existsSync(join(root, 'out/addon/tonebench.node')))
    tell(`tonebench: ${stderr.trim()}\nOnce that is mended, run: npm rebuild tonebench`);
}
