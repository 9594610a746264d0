// The audio thread. It waits for a block, processes it, and reads its mail in the time that is left.
import { GCProfiler } from 'node:v8';
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { findEffect } from '../../shared/values';
import type { BlockPort } from '../backends/block-port';
import { openBlockPort } from '../backends/open-port';
import { evaluateEffect } from '../effects/custom';
import type { Effect } from '../effects/define';
import { EFFECTS } from '../effects/registry';
import { STAGES, type StageName } from '../stages/registry';
import { Heap } from './arena';
import { Chain } from './chain';
import { Deck } from './deck';
import { LiveEngine } from './live';
import { SIGNAL, type AudioWorkerData, type FromAudioWorker, type ToAudioWorker } from './mail';
import { Panel } from './panel';
import { Preparer, type PlacedPedal } from './plan';
import type { Stage, StageDefinition } from './stage';
import { FRAME_MASK, TapRing } from './taps';
import { Rehearsal } from './warm-up';

/** The heartbeat goes on at this pace while no block comes. */
const IDLE_WAIT_MS = 50;
/** A closed port returns at once, and a real-time thread must not spin. */
const CLOSED_WAIT_MS = 1;

const data = workerData as AudioWorkerData;
const host = parentPort as MessagePort;
const tell = (message: FromAudioWorker): void => host.postMessage(message);

class AudioThread {
  private readonly heap = new Heap(data.memory, data.kernels);
  private readonly panel = new Panel(data.panel);
  private readonly taps = new TapRing(data.taps);
  private readonly signals = data.signals;
  private readonly deck = new Deck({
    started: (chainId) => tell({ type: 'started', chainId }),
    finished: (chainId) => tell({ type: 'finished', chainId }),
    faulted: (chainId, pedal, cause) => tell({ type: 'faulted', chainId, pedal, cause }),
  });
  private readonly customEffects = new Map<string, Effect>();
  private readonly stageConfigs = new Map<StageName, unknown>();
  private readonly stages = new Map<StageName, Stage>();
  private rehearsal: Rehearsal | undefined = undefined;
  private port: BlockPort | undefined = undefined;
  private engine: LiveEngine | undefined = undefined;
  private profiler: GCProfiler | undefined = undefined;

  async warmUp(): Promise<void> {
    if (!data.warmUp) return;
    const noFile = (): Promise<never> => Promise.reject(new Error('The audio thread reads no files.'));
    const preparer = new Preparer(data.kernels, { readText: noFile, readAudio: noFile });
    this.rehearsal = new Rehearsal(this.heap, data.warmUp.region, preparer);
    await this.rehearsal.run(data.warmUp.effectIds);
  }

  step(): void {
    const { signals, port, engine } = this;
    Atomics.store(signals, SIGNAL.heartbeat, (signals[SIGNAL.heartbeat] + 1) & FRAME_MASK);
    const frames = port ? port.receive(IDLE_WAIT_MS) : 0;
    if (port && engine && frames > 0) {
      engine.process(port, frames);
      port.send(frames);
    } else {
      Atomics.wait(signals, SIGNAL.mail, 0, port ? CLOSED_WAIT_MS : IDLE_WAIT_MS);
    }
    if (Atomics.exchange(signals, SIGNAL.mail, 0) === 0) return this.deck.tend();
    for (let mail = receiveMessageOnPort(host); mail; mail = receiveMessageOnPort(host)) {
      this.read(mail.message as ToAudioWorker);
    }
  }

  private read(mail: ToAudioWorker): void {
    switch (mail.type) {
      case 'open':
        return this.open(openBlockPort(mail.handle), mail.inputChannels);
      case 'close':
        this.port = this.engine = undefined;
        return this.deck.clear();
      case 'chain':
        return this.deck.cue(
          mail.chainId,
          new Chain(mail.placed, this.heap, (pedal) => this.effectOf(pedal), true),
        );
      case 'stage':
        this.stageConfigs.set(mail.name, mail.config);
        this.stages.delete(mail.name);
        return this.makeStages();
      case 'countCollections':
        tell({ type: 'collections', count: this.profiler?.stop().statistics.length ?? 0 });
        this.profiler = new GCProfiler();
        return this.profiler.start();
    }
  }

  private open(port: BlockPort, inputChannels: 1 | 2): void {
    this.deck.clear();
    this.port = port;
    this.engine = new LiveEngine(port.sampleRateHz, inputChannels === 2, this.deck, this.panel, this.taps);
    this.stages.clear();
    this.makeStages();
    tell({ type: 'opened', realTime: port.realTime });
  }

  private makeStages(): void {
    const { engine } = this;
    if (!engine) return;
    engine.stages = [];
    for (const name of Object.keys(STAGES) as StageName[]) {
      const config = this.stageConfigs.get(name);
      if (config === undefined) continue;
      const stage =
        this.stages.get(name) ??
        (STAGES[name] as StageDefinition<unknown>).create(config, engine.sampleRateHz);
      this.stages.set(name, stage);
      engine.stages.push(stage);
    }
  }

  private effectOf({ effect: id, source }: PlacedPedal): Effect {
    if (source === undefined) return findEffect(id, EFFECTS);
    const known = this.customEffects.get(id);
    if (known?.source === source) return known;
    const effect = evaluateEffect(id, source);
    this.customEffects.set(id, effect);
    return effect;
  }
}

const thread = new AudioThread();
await thread.warmUp();
tell({ type: 'ready' });
for (;;) thread.step();
