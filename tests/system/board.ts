// A Raspberry Pi's files as its kernel lays them out, with pipes for the event devices.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../support/process';

export const FIRST_CODE = 704;

/** A key's event, and the report that follows it. */
export function keyEvent(code: number, value: number) {
  const bytes = Buffer.alloc(48);
  bytes.writeBigInt64LE(1_700_000_000n, 0);
  bytes.writeUInt16LE(1, 16);
  bytes.writeUInt16LE(code, 18);
  bytes.writeInt32LE(value, 20);
  return bytes;
}

export function makeBoard(switches: number, lights: number) {
  const root = scratchFolder();
  const pipes = new Map<number, number>();
  const put = (path: string, text: string, mode = 0o644) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`, { mode });
  };
  const read = (path: string) =>
    existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8').trim() : '';
  const addKey = (code: number, phys = 'gpio-keys/input0') => {
    const name = `event${pipes.size}`;
    mkdirSync(join(root, 'dev/input'), { recursive: true });
    execFileSync('mkfifo', [join(root, 'dev/input', name)]);
    pipes.set(code, openSync(join(root, 'dev/input', name), 'r+'));
    const bitmap = (1n << BigInt(code % 64)).toString(16) + ' 0'.repeat(Math.floor(code / 64));
    put(`sys/class/input/${name}/device/capabilities/key`, bitmap);
    put(`sys/class/input/${name}/device/phys`, phys);
  };

  // The power button, a keyboard and the activity LED, which are not the pedal's.
  addKey(116);
  addKey(30, 'usb-xhci-hcd.0-1/input0');
  put('sys/class/leds/ACT/brightness', '255');
  for (let index = 0; index < switches; index++) addKey(FIRST_CODE + index);
  for (let number = 1; number <= lights; number++) put(`sys/class/leds/tonebench${number}/brightness`, '0');
  put('sys/class/thermal/thermal_zone0/type', 'cpu-thermal');
  put('sys/class/thermal/thermal_zone0/temp', '61350');
  put('sys/bus/platform/drivers/raspberrypi-firmware/soc:firmware/get_throttled', '50000');
  put('usr/bin/systemctl', '#!/bin/sh\necho "$@" > "$0.called"', 0o755);

  return {
    root,
    env: { TONEBENCH_SYSTEM_ROOT: root },
    put,
    read,
    addKey,
    light: (number: number) => read(`sys/class/leds/tonebench${number}/brightness`),
    /** Closes or opens a contact, which bounces twice. */
    move(code: number, down: boolean) {
      const values = [down, !down, down, !down, down];
      writeSync(pipes.get(code)!, Buffer.concat(values.map((value) => keyEvent(code, Number(value)))));
    },
  };
}
