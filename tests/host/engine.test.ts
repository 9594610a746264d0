// The live engine on the null back end. The taps hold every processed frame, so a late block disturbs nothing here.
import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { HeapAllocator } from '../../electron/host/audio/heap-allocator';
import type { Host } from '../../electron/host/host';
import { FRAME_MASK, TAP_FRAMES, TapReader, TapRing } from '../../native-audio/engine/taps';
import type { Command } from '../../shared/protocol';
import { listen, startTestHost, until } from '../support/app';
import { corpusPath, hasCorpus } from '../support/corpus';
import { scratchFolder } from '../support/process';
import { amplitudeAt, clickDb, peakOf, rmsOf, sine, toDb } from '../support/signals';
import { playLoop } from '../support/stand-in';

let host: Host;
const run = async (command: Command) => {
  await host.run(command);
  await host.engine.player.settled();
};
const play = async (chain: string) => {
  await run({ type: 'rig.new', chain });
  await listen(host).next(0.1);
};

beforeAll(async () => {
  host = await startTestHost({ audio: { blockFrames: 256 } });
});
beforeEach(async () => {
  await run({ type: 'levels.set', inputGainDb: 0, masterDb: 0 });
  playLoop(host, sine(220, 1));
  // Three changes end every tail.
  for (let turn = 0; turn < 3; turn++) await run({ type: 'rig.new', chain: 'room mix=0' });
  await play('');
});
afterAll(() => host.stop());

test('pedals are added, moved, bypassed, split and removed, and levels turned, with no click or gap', async () => {
  const output = listen(host);
  for (const command of [
    { type: 'pedal.add', effect: 'lowpass' },
    { type: 'pedal.add', effect: 'delay' },
    { type: 'pedal.add', effect: 'gain' },
    { type: 'pedal.set', pedal: 'gain', values: { level: 6 } },
    { type: 'pedal.move', pedal: 'gain', path: 'pre', index: 0 },
    { type: 'pedal.switch', pedal: 'delay' },
    { type: 'pedal.move', pedal: 'lowpass', path: 'b', index: 0 },
    { type: 'mix.set', control: 'panB', value: 0.5 },
    { type: 'levels.set', inputGainDb: -3, masterDb: 2 },
    { type: 'pedal.remove', pedal: 'gain' },
    { type: 'rig.undo' },
  ] as Command[]) {
    await run(command);
    await output.next(0.06);
  }
  await output.next(0.4);
  const heard = output.finish();
  expect(clickDb(heard)).toBeLessThan(-70);
  for (let at = 0; at + 240 < heard.length; at += 240)
    expect(rmsOf(heard.subarray(at, at + 240))).toBeGreaterThan(0.04);
});

test('input gain and master volume scale the sound, and the guard keeps overs and NaN from the output', async () => {
  const output = listen(host);
  await run({ type: 'levels.set', inputGainDb: -6, masterDb: -4 });
  await output.next(0.15);
  expect(toDb(amplitudeAt(await output.next(0.1), 220) / 0.25)).toBeCloseTo(-10, 1);
  playLoop(
    host,
    sine(220, 1).map((sample, i) => (i % 999 === 0 ? NaN : sample)),
  );
  await run({ type: 'levels.set', inputGainDb: 30, masterDb: 12 });
  await output.next(0.15);
  expect(peakOf(await output.next(0.1))).toBeCloseTo(1, 2);
  expect(peakOf(output.finish())).toBeLessThanOrEqual(1);
});

test.each([
  ['bypassing a delay', { type: 'pedal.switch', pedal: 'delay' }],
  ['leaving its preset', { type: 'rig.new', chain: 'gain level=-60' }],
] as [string, Command][])('the tail rings out after %s', async (_, command) => {
  await play('delay time=200 feedback=0.9 mix=1');
  const output = listen(host);
  await output.next(0.3);
  await run(command);
  playLoop(host, sine(1000, 1));
  await output.next(0.45);
  const tail = await output.next(0.2);
  expect(amplitudeAt(tail, 220)).toBeGreaterThan(0.02);
  expect(amplitudeAt(tail, 1000)).toBeLessThan(0.26);
});

test('a snapshot changes values and footswitches without a new chain', async () => {
  await play('gain | tremolo');
  await run({ type: 'snapshot.add' });
  await run({ type: 'snapshot.add' });
  await run({ type: 'pedal.set', pedal: 'gain', values: { level: -12 } });
  await run({ type: 'pedal.switch', pedal: 'tremolo', on: false });
  await run({ type: 'snapshot.select', index: 0 });
  const chainsBefore = host.engine.player.chainsMade;
  await run({ type: 'snapshot.select', index: 1 });
  const output = listen(host);
  await output.next(0.15);
  expect(toDb(amplitudeAt(await output.next(0.2), 220) / 0.25)).toBeCloseTo(-12, 1);
  expect(host.engine.player.chainsMade).toBe(chainsBefore);
});

test('of hundreds of quick preset changes the last wins, with no click, mute or memory left behind', async () => {
  const output = listen(host);
  for (let turn = 0; turn < 1000; turn++) {
    await host.run({ type: 'preset.load', preset: ['Clean', 'Echo', 'Reverb'][turn % 3] });
    if (turn % 10 === 0) await sleep(15);
  }
  for (let turn = 0; turn < 3; turn++) await run({ type: 'rig.new', chain: 'room mix=0 | gain level=-6' });
  await output.next(0.15);
  expect(toDb(amplitudeAt(await output.next(0.1), 220) / 0.25)).toBeCloseTo(-6, 0);
  const heard = output.finish();
  expect(clickDb(heard)).toBeLessThan(-70);
  for (let at = 0; at + 2400 < heard.length; at += 2400)
    expect(rmsOf(heard.subarray(at, at + 2400))).toBeGreaterThan(0.02);
  await until(() => host.engine.player.chainsInMemory <= 3);
});

test('a missing file is shown on its pedal, and the rest plays', async () => {
  await play(`nam file="${join(scratchFolder(), 'gone.nam')}" | gain level=-6`);
  expect(host.state.get('chain').problems.nam).toMatch(/gone\.nam: there is no such capture/);
  expect(toDb(amplitudeAt(await listen(host).next(0.1), 220) / 0.25)).toBeCloseTo(-6, 1);
});

test.skipIf(!hasCorpus)(
  'a capture comes in without a gap, and plays on at another rate and block',
  async () => {
    const output = listen(host);
    await play(`nam file="${corpusPath('nam/wavenet_a1_standard.nam')}"`);
    const level = rmsOf(await output.next(0.2));
    const heard = output.finish();
    for (let at = 0; at + 240 < heard.length; at += 240)
      expect(rmsOf(heard.subarray(at, at + 240))).toBeGreaterThan(level / 8);
    await run({ type: 'audio.configure', sampleRateHz: 44_100, blockFrames: 96 });
    playLoop(host, sine(220, 1, 0.25, 44_100));
    await listen(host).next(0.3);
    expect(host.state.get('chain').problems).toEqual({});
    expect(Math.abs(toDb(rmsOf(await listen(host).next(0.2)) / level))).toBeLessThan(0.5);
    await run({ type: 'audio.configure', sampleRateHz: 48_000, blockFrames: 256 });
  },
);

test('the heap never hands out the same byte twice, and takes back all of it', () => {
  const steps = fc.array(
    fc.record({ bytes: fc.integer({ min: 1, max: 3000 }), release: fc.option(fc.nat()) }),
    { maxLength: 60 },
  );
  fc.assert(
    fc.property(steps, (script) => {
      const allocator = new HeapAllocator(8192);
      const held: { byteOffset: number; bytes: number }[] = [];
      for (const { bytes, release } of script) {
        if (release !== null && held.length > 0) allocator.release(held.splice(release % held.length, 1)[0]);
        const region = allocator.take(bytes);
        if (!region) continue;
        expect(region.bytes).toBeGreaterThanOrEqual(bytes);
        expect(region.byteOffset + region.bytes).toBeLessThanOrEqual(8192);
        expect(
          held.filter(
            (other) =>
              other.byteOffset < region.byteOffset + region.bytes &&
              region.byteOffset < other.byteOffset + other.bytes,
          ),
        ).toEqual([]);
        held.push(region);
      }
      held.forEach((region) => allocator.release(region));
      expect(allocator.take(8192)).toBeDefined();
    }),
    { seed: 1 },
  );
});

test('a tap reader gets every frame in order across the wrap of the count, or is told what it lost', () => {
  const bursts = fc.array(
    fc.tuple(fc.integer({ min: 1, max: TAP_FRAMES }), fc.integer({ min: 1000, max: TAP_FRAMES })),
    { maxLength: 5 },
  );
  fc.assert(
    fc.property(bursts, (script) => {
      const ring = new TapRing();
      ring.publish(FRAME_MASK - 5000);
      const reader = new TapReader(ring.buffer);
      let [written, read] = [0, 0];
      for (const [frames, readFrames] of script) {
        ring.write(
          ring.channels.dryLeft,
          new Float32Array(frames).map(() => written++),
          frames,
        );
        ring.publish(frames);
        const dryLeft = new Float32Array(readFrames);
        const count = reader.read({ dryLeft });
        expect(dryLeft.subarray(0, count).every((value, i) => value === read + reader.lostFrames + i)).toBe(
          true,
        );
        expect(count === readFrames || read + reader.lostFrames + count === written).toBe(true);
        read += count;
      }
    }),
    { seed: 2, numRuns: 15 },
  );
});

test.each([
  ['undo', 'rig.undo'],
  ['A/B', 'rig.compare'],
  ['reverting', 'rig.revert'],
])('%s to another board does not give its levels to the one that still plays', async (name, type) => {
  await play('gain level=-20');
  await run({ type: 'mix.set', control: 'level', value: 20 });
  if (type === 'rig.undo') {
    await play('lowpass');
  } else {
    await run({ type: 'preset.save', name });
    await run({ type: 'mix.set', control: 'level', value: 0 });
    await run({ type: 'pedal.remove', pedal: 'gain' });
  }
  await listen(host).next(0.1);
  const output = listen(host, 'wetLeft');
  await run({ type } as Command);
  await output.next(0.1);
  expect(host.state.get('rig').board).toMatchObject({ pedals: [{ effect: 'gain' }], mix: { level: 20 } });
  expect(toDb(peakOf(output.finish()) / 0.25)).toBeLessThan(1);
});

test('a missing effect is named, whatever it is called', async () => {
  const pedals = ['constructor', '__proto__'].map((effect) => ({ effect }));
  writeFileSync(host.data.path('presets/odd.json'), JSON.stringify({ name: 'Odd', pedals }));
  await until(() => host.presets.shelf.presets.has('odd'));
  await run({ type: 'preset.load', preset: 'Odd' });
  expect(Object.entries(host.state.get('chain').problems)).toEqual(
    pedals.map(({ effect }) => [effect, `The effect "${effect}" is not installed.`]),
  );
});
