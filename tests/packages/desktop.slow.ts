// electron-builder lays the Linux app out round an empty file that stands in for Electron's binary.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installedPath } from '../../native-audio/install-paths';
import { scratchFolder } from '../support/process';
import { checkRenders, checkServes, run } from './installed';

test('what lies beside the archive is enough for the workers, the addon and the native modules', async () => {
  const [electron, output] = [scratchFolder(), scratchFolder()];
  mkdirSync(join(electron, 'resources'));
  writeFileSync(join(electron, 'electron'), '');
  await run(
    [
      ...[process.execPath, 'node_modules/electron-builder/cli.js', '--linux', 'dir', `--${process.arch}`],
      ...[`--config.electronDist=${electron}`, `--config.directories.output=${output}`],
    ],
    installedPath(),
  );
  const app = join(
    output,
    readdirSync(output).find((name) => name.endsWith('-unpacked'))!,
  );
  expect(readdirSync(app)).toContain('tonebench-desktop');
  const unpacked = join(app, 'resources/app.asar.unpacked');
  const modules = ['./out/addon/tonebench.node', '@julusian/midi', '@resvg/resvg-js'];
  await run(
    [process.execPath, '--input-type=commonjs', '-e', `${JSON.stringify(modules)}.forEach(require)`],
    unpacked,
  );
  const installed = { command: [process.execPath, join(unpacked, 'out/node/cli.js')] };
  await checkServes(installed, '--backend', 'null');
  await checkRenders(installed);
});
