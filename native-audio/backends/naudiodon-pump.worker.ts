// Carries blocks between naudiodon's process and the ring, on a thread that the host's work does not hold up.
import type { StreamRequest } from './backend';
import { Driver, exitDriver, serveHost, tellHost } from './driver';
import { LateFade } from './late-fade';
import { MAX_BLOCK_FRAMES, Ring, type RingMemory } from './ring';
import { RingDevice } from './ring-device';
import { signalsOf } from './signals';

/** Well within the time that the host gives this thread, which must outlive the process. */
const CLOSE_TIMEOUT_MS = 50;

const driver = Driver.inProcess('naudiodon-device');

function open(request: StreamRequest, memory: RingMemory): void {
  const ring = new Ring(memory);
  const device = new RingDevice(ring, signalsOf(false), true);
  const fades = [new LateFade(), new LateFade()];
  const channel = new Float32Array(MAX_BLOCK_FRAMES);
  let sampleRateHz = request.sampleRateHz;

  const exchange = (samples: Float32Array): void => {
    const frames = samples.length / 2;
    for (let i = 0; i < frames; i++) {
      ring.inputLeft[device.indexOf(i)] = samples[2 * i];
      ring.inputRight[device.indexOf(i)] = samples[2 * i + 1];
    }
    const onTime = device.exchange(frames, Math.round((1e6 * frames) / sampleRateHz));
    [ring.outputLeft, ring.outputRight].forEach((output, side) => {
      for (let i = 0; i < frames; i++) channel[i] = output[device.indexOf(i - frames)];
      fades[side].apply(channel, frames, onTime);
      for (let i = 0; i < frames; i++) samples[2 * i + side] = channel[i];
    });
    driver.send({ type: 'block', samples });
  };

  driver.on('message', (message) => {
    if (message.type === 'block') return exchange(message.samples);
    if (message.type === 'opened') sampleRateHz = message.opened.sampleRateHz;
    tellHost(message);
  });
  driver.send({ type: 'open', request });
}

driver.on('exit', exitDriver);
serveHost((message) => {
  if (message.type === 'open' && message.memory) open(message.request, message.memory);
  else void driver.close(CLOSE_TIMEOUT_MS);
});
