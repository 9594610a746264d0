#!/usr/bin/env node
import { existsSync } from 'node:fs';

const program = new URL('../out/node/cli.js', import.meta.url);
if (existsSync(program)) {
  await import(program.href);
} else {
  console.error('tonebench: the program is not built yet. Run `npm ci && npm run build` in its folder.');
  process.exitCode = 1;
}
