// Draws icon.png from icon.svg. electron-builder makes each system's icon from the PNG.
import { Resvg } from '@resvg/resvg-js';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/files.js';

const icon = join(root, 'resources/icons/icon');
writeFileSync(`${icon}.png`, new Resvg(readFileSync(`${icon}.svg`)).render().asPng());
