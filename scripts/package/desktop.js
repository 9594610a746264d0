// `npm run package:desktop`: this computer's installers, into dist/. Arguments go to electron-builder.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/files.js';
import { installAndBuild, runOrExit } from '../setup/project.js';

installAndBuild();
const { parse } = await import('yaml');
const system = { linux: 'linux', darwin: 'mac', win32: 'win' }[process.platform];
const { target } = parse(readFileSync(join(root, 'electron-builder.yml'), 'utf8'))[system];
const isSigned = Boolean(process.env.CSC_LINK || process.env.CSC_NAME);
runOrExit(process.execPath, [
  join(root, 'node_modules/electron-builder/cli.js'),
  // Only named targets follow the flag for the architecture.
  ...[`--${system}`, ...target.map((one) => one.target), `--${process.arch}`],
  // Apple silicon runs nothing that is not signed at least ad hoc.
  ...(system === 'mac' && !isSigned ? ['--config.mac.identity=-'] : []),
  ...['--publish=never', ...process.argv.slice(2)],
]);
