import { Ajv } from 'ajv';
import { existsSync, readFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { installedPath } from '../../native-audio/install-paths';
import { filesUnder } from '../../scripts/build/files.js';
import { runNode } from '../support/process';
import { run } from './installed';

const read = (path: string) => readFileSync(installedPath(path), 'utf8');
const config = parse(read('electron-builder.yml'));
const filesIn = (...folders: string[]): string[] =>
  folders.flatMap(filesUnder).map((path) => relative(installedPath(), path));
const matches = (pattern: string, path: string) =>
  pattern.endsWith('/**') ? path.startsWith(pattern.slice(0, -2)) : path === pattern;

/** What the program reads from a worker or a process of its own. */
const runtimeFiles = [
  ...filesIn('native-audio', 'electron')
    .filter((path) => path.endsWith('.worker.ts'))
    .map((path) => `out/node/${basename(path, '.ts')}.js`),
  ...filesIn('out/kernels', 'out/renderer', 'resources').filter(
    (path) => !/^resources\/(pi|desktop|icons)/.test(path),
  ),
  'package.json',
];

test("electron-builder.yml fits electron-builder's schema, which refuses a misspelt key", () => {
  const fits = new Ajv({ strict: false }).compile(
    JSON.parse(read('node_modules/app-builder-lib/scheme.json')),
  );
  expect([fits(config), fits.errors]).toEqual([true, null]);
  expect(fits({ ...config, mac: { ...config.mac, entitlement: '' } })).toBe(false);
});

test('the installers hold what the build makes, unpacked where it must be', () => {
  const packed = (path: string) =>
    path === 'package.json' || config.files.some((glob: string) => matches(glob, path));
  const unpacked = (path: string) => config.asarUnpack.some((glob: string) => matches(glob, path));
  const needed = [...runtimeFiles, 'out/addon/tonebench.node'];
  expect(
    needed.filter((path) => !existsSync(installedPath(path)) || !packed(path) || !unpacked(path)),
  ).toEqual([]);
  expect(packed(JSON.parse(read('package.json')).main)).toBe(true);
  const { files, beforePack, mac, win, linux } = config;
  const named = [
    ...files,
    beforePack,
    mac.entitlements,
    mac.entitlementsInherit,
    mac.icon,
    win.icon,
    linux.icon,
  ];
  expect(named.filter((glob) => !existsSync(installedPath(glob.replace(/^!|\*\*$/g, ''))))).toEqual([]);
});

test('macOS gets its icon at full size, and may ask for the input', () => {
  expect(readFileSync(installedPath(config.mac.icon)).readUInt32BE(16)).toBe(1024);
  expect(config.mac.extendInfo.NSMicrophoneUsageDescription).toContain('guitar');
  expect(read(config.mac.entitlements)).toMatch(/device\.audio-input<\/key>\s*<true\/>/);
});

test("an installer for another kind of computer is refused, since it would hold this one's addon", async () => {
  const { default: beforePack } = await import(installedPath(config.beforePack));
  expect(() => beforePack({ electronPlatformName: 'sunos', arch: 1 })).toThrow('not for sunos x64');
});

test("the npm package holds the build and the addon's sources, but no compiled addon", async () => {
  // npm would run the build again, under the other tests' feet.
  const flags = ['--dry-run', '--json', '--script-shell=true'];
  const { stdout } = await run(['npm', 'pack', ...flags], installedPath());
  const packed = JSON.parse(stdout)[0].files.map(({ path }: { path: string }) => path);
  const needed = [
    ...runtimeFiles,
    ...filesIn('native-audio/addon'),
    'out/node/cli.js',
    'out/THIRD-PARTY-NOTICES.txt',
  ];
  expect(needed.filter((path) => !packed.includes(path))).toEqual([]);
  expect(packed.filter((path: string) => path.endsWith('.node'))).toEqual([]);
});

test('the notices name every library in the bundles', () => {
  const bundles = filesIn('out/node').map(read).join('\n');
  const names = new Set(
    [...bundles.matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)].map(([, name]) => name),
  );
  const notices = read('out/THIRD-PARTY-NOTICES.txt');
  expect(names).toContain('zod');
  expect(
    [...names, 'vue', '@fontsource/barlow-semi-condensed'].filter((name) => !notices.includes(`=\n${name} `)),
  ).toEqual([]);
});

test('npm ci in a checkout builds nothing', async () => {
  const env = { npm_command: 'ci', npm_config_local_prefix: installedPath(), NODE_DEBUG: 'child_process' };
  for (const script of ['prepare', 'postinstall'])
    expect(await runNode([installedPath(`scripts/package/${script}.js`)], env)).toEqual({
      status: 0,
      stdout: '',
      stderr: '',
    });
});
