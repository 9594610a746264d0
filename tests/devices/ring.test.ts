import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadAddon, type Signals } from '../../native-audio/backends/addon';
import { LateFade } from '../../native-audio/backends/late-fade';
import {
  COUNTER_MASK,
  MAX_BLOCK_FRAMES,
  newRingMemory,
  Ring,
  RING_BYTES,
  WORD,
} from '../../native-audio/backends/ring';
import { RingDevice } from '../../native-audio/backends/ring-device';
import { mapRingPair, ringPairForProcess } from '../../native-audio/backends/ring-pair';
import { MAX_BACKLOG_FRAMES, RingPort } from '../../native-audio/backends/ring-port';
import { RingStream } from '../../native-audio/backends/ring-stream';
import { signalsOf } from '../../native-audio/backends/signals';

const SEEDED = { seed: 1, numRuns: 60 };

/** Both ends of a ring on one thread. The worker runs while the device waits, if the test lets it. */
function rig(startPosition = 0) {
  const memory = newRingMemory();
  const ring = new Ring(memory);
  ring.words[WORD.open] = 1;
  const clock = { microseconds: COUNTER_MASK - 5000 };
  let whileDeviceWaits = () => {};
  const signals: Signals = {
    wait(_words, index, _expected, timeout) {
      if (index === WORD.processed) whileDeviceWaits();
      clock.microseconds += timeout;
    },
    wake() {},
    nowMicroseconds: () => clock.microseconds & COUNTER_MASK,
  };
  const device = new RingDevice(ring, signals, false);
  device.exchange(startPosition, 0);
  const received: number[] = [];
  const work = (port: RingPort) => {
    for (let frames; (frames = port.receive(0)) > 0; port.send(frames)) {
      received.push(...port.inputLeft.subarray(0, frames));
      port.outputLeft.set(port.inputRight);
      port.outputRight.set(port.inputLeft);
    }
  };
  let count = 0;
  /** Plays a block of counting samples, and returns it with what came back. */
  const play = (frames: number, worker?: RingPort) => {
    const input = Array.from({ length: frames }, () => ++count);
    input.forEach((sample, i) => {
      ring.inputLeft[device.indexOf(i)] = sample;
      ring.inputRight[device.indexOf(i)] = -sample;
    });
    whileDeviceWaits = () => worker && work(worker);
    const onTime = device.exchange(frames, 1000);
    const output = (side: Float32Array) => input.map((_, i) => side[device.indexOf(i - frames)]);
    return { input, onTime, left: output(ring.outputLeft), right: output(ring.outputRight) };
  };
  const open = () => new RingPort(ring, signals, 48_000, false);
  const playingPort = () => {
    const port = open();
    port.receive(0);
    play(1);
    work(port);
    return port;
  };
  const stream = new RingStream(
    undefined!,
    { memory, sampleRateHz: 48_000, nativeSignals: false },
    async () => {},
  );
  return { stream, clock, received, play, open, playingPort };
}

const position = fc.oneof(
  fc.nat(COUNTER_MASK),
  fc.nat(3000).map((before) => COUNTER_MASK - before),
);

describe('a ring', () => {
  test('returns blocks of any length in the same period, across every wrap', () => {
    const lengths = fc.array(fc.integer({ min: 1, max: MAX_BLOCK_FRAMES }), { maxLength: 8 });
    fc.assert(
      fc.property(position, lengths, (start, blocks) => {
        const { play, playingPort } = rig(start);
        const port = playingPort();
        return blocks.every((frames) => {
          const { input, onTime, left, right } = play(frames, port);
          return onTime && input.every((sample, i) => left[i] === -sample && right[i] === sample);
        });
      }),
      SEEDED,
    );
  });

  test('counts each late block, delays no later one, and loses no input', () => {
    const block = fc.record({ frames: fc.integer({ min: 1, max: 200 }), late: fc.boolean() });
    fc.assert(
      fc.property(position, fc.array(block, { maxLength: 20 }), (start, blocks) => {
        const { play, playingPort, received, stream } = rig(start);
        const port = playingPort();
        for (const { frames, late } of [...blocks, { frames: 64, late: false }]) {
          const { input, onTime, right } = play(frames, late ? undefined : port);
          expect(onTime).toBe(!late);
          if (onTime) expect(right).toEqual(input);
        }
        expect(stream.counts().lateBlocks).toBe(blocks.filter(({ late }) => late).length);
        expect(received.every((sample, i) => sample === i + 1)).toBe(true);
        expect(stream.counts().processedFrames).toBe(received.length);
      }),
      SEEDED,
    );
  });

  test.each([MAX_BACKLOG_FRAMES / 64 + 1, 1000])(
    'goes on from the newest block after missing %d',
    (missed) => {
      const { play, playingPort, received } = rig();
      const port = playingPort();
      for (let block = 0; block < missed; block++) play(64);
      const { input, right } = play(64, port);
      expect(right).toEqual(input);
      expect(received.slice(1)).toEqual(input);
    },
  );

  test('counts nothing late before a worker plays, nor while a new one starts', () => {
    const { play, open, playingPort, stream } = rig();
    play(64);
    playingPort();
    open();
    expect(play(64).onTime).toBe(false);
    expect(stream.counts().lateBlocks).toBe(0);
  });

  test('ignores a replaced worker, even in the middle of its block', () => {
    const { play, playingPort, stream } = rig();
    const old = playingPort();
    play(64);
    const frames = old.receive(0);
    const port = playingPort();
    const before = stream.counts().processedFrames;
    old.send(frames);
    expect(stream.counts().processedFrames).toBe(before);
    expect(play(64, old).onTime).toBe(false);
    const { input, right } = play(64, port);
    expect(right).toEqual(input);
  });

  test('measures the time between receive and send', () => {
    const { play, playingPort, clock, stream } = rig();
    const port = playingPort();
    for (const microseconds of [300, 7000, 200]) {
      play(64);
      const frames = port.receive(0);
      clock.microseconds += microseconds;
      port.send(frames);
    }
    expect(stream.counts().busyMicroseconds).toBe(7500);
    expect([stream.takePeakBusyMicroseconds(), stream.takePeakBusyMicroseconds()]).toEqual([7000, 0]);
  });

  test('gives nothing once it is closed, and sleeps rather than spins', async () => {
    const { play, playingPort, clock, stream } = rig();
    const port = playingPort();
    play(64);
    await stream.close();
    const before = clock.microseconds;
    expect(port.receive(50)).toBe(0);
    expect(clock.microseconds - before).toBe(50_000);
  });
});

test('late blocks in any pattern make no step in the sound, which is exact again 64 frames later', () => {
  const block = fc.record({ frames: fc.integer({ min: 1, max: 100 }), onTime: fc.boolean() });
  fc.assert(
    fc.property(fc.array(block, { maxLength: 30 }), fc.boolean(), (blocks, endsOnTime) => {
      const fade = new LateFade();
      const heard = [0];
      for (const { frames, onTime } of [...blocks, { frames: 64, onTime: endsOnTime }]) {
        const samples = new Float32Array(frames).fill(onTime ? 1 : NaN);
        fade.apply(samples, frames, onTime);
        heard.push(...samples);
      }
      expect(Math.max(...heard.slice(1).map((sample, i) => Math.abs(sample - heard[i])))).toBeLessThan(0.03);
      expect(heard.at(-1)).toBe(endsOnTime ? 1 : 0);
    }),
    SEEDED,
  );
});

describe('the addon', () => {
  test('agrees on the size of a ring', () => {
    expect(loadAddon()!.ringBytes).toBe(RING_BYTES);
  });

  test.each([true, false])('a wait ends at once if the word has changed (native: %s)', (native) => {
    const words = new Int32Array(new SharedArrayBuffer(4)).fill(1);
    const before = Date.now();
    signalsOf(native).wait(words, 0, 0, 100_000_000);
    expect(Date.now() - before).toBeLessThan(50_000);
  });

  test.runIf(process.platform === 'linux')(
    'shares a ring through a file, and leaves a closed one behind',
    () => {
      const pair = ringPairForProcess(loadAddon()!);
      const theirs = mapRingPair(loadAddon()!, pair.file!);
      new Ring(theirs).words[WORD.open] = 1;
      expect(new Ring(pair.memory).words[WORD.open]).toBe(1);
      pair.release();
      expect(new Ring(pair.memory).words[WORD.open]).toBe(0);
      // As a driver does, this keeps its mapping for as long as the process lives.
      Object.assign(globalThis, { theirs });
    },
  );
});
