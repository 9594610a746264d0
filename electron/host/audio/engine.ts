import { setTimeout as sleep } from 'node:timers/promises';
import type { Stream } from '../../../native-audio/backends/stream';
import type { Effect } from '../../../native-audio/effects/define';
import { createMemory, HEAP_BYTES } from '../../../native-audio/engine/arena';
import type { FromAudioWorker } from '../../../native-audio/engine/mail';
import { Panel } from '../../../native-audio/engine/panel';
import { TapRing } from '../../../native-audio/engine/taps';
import { loadKernels } from '../../../native-audio/kernels/load';
import type { StageConfig, StageName } from '../../../native-audio/stages/registry';
import type { ChainState } from '../../../shared/features/rig';
import { LEVEL_CONTROLS } from '../../../shared/features/sound';
import { dbToGain } from '../../../shared/units';
import type { DataFolder } from '../data-folder';
import { Loader } from '../loader/loader';
import { ChainPlayer } from './chain-player';
import { HeapAllocator } from './heap-allocator';
import { Supervisor } from './supervisor';

/** A mute has fallen by 70 dB after this long. */
const MUTE_FADE_MS = 60;

/** `input` silences the guitar on its way into the chain, but not for the tuner or the meters. */
export type MutePoint = 'input' | 'output';

export interface EngineListener {
  chainChanged(state: ChainState): void;
  warn(text: string): void;
}

/** The host's side of the audio thread. It remembers all that a new stream or a new worker must be told. */
export class AudioEngine {
  /** Give `taps.buffer` to a `TapReader`, on any thread. */
  readonly taps = new TapRing();
  readonly panel = new Panel();
  readonly loader: Loader;
  readonly player: ChainPlayer;
  stream: Stream | undefined;
  onOpened = (realTime: boolean): void => void realTime;
  /** The players' own effects that were on the board when a worker crashed or hung. */
  onSuspects = (effects: Effect[], cause: string): void => void [effects, cause];
  private readonly supervisor: Supervisor;
  private readonly stages = new Map<StageName, unknown>();
  private readonly mutes: Record<MutePoint, Set<string>> = { input: new Set(), output: new Set() };
  private levels = { inputGainDb: 0, masterDb: 0 };
  private collectionsCounted = (count: number): void => void count;

  constructor(
    data: DataFolder,
    warmUp: boolean,
    private readonly listener: EngineListener,
  ) {
    const memory = createMemory();
    const kernels = loadKernels();
    const allocator = new HeapAllocator(HEAP_BYTES);
    this.loader = new Loader(data, kernels);
    this.supervisor = new Supervisor(
      { memory, kernels, panel: this.panel.buffer, taps: this.taps.buffer },
      allocator,
      warmUp,
      {
        message: (message) => this.hear(message),
        replaced: (cause, gone) => this.recover(cause, gone),
        effectsInUse: () => this.player.effectsInUse.map(({ id }) => id),
      },
    );
    this.player = new ChainPlayer({
      memory,
      allocator,
      prepare: (plan, sampleRateHz) => this.loader.prepare(plan, sampleRateHz),
      send: (mail) => this.supervisor.send(mail),
      changed: listener.chainChanged,
      warn: listener.warn,
    });
    this.applyGains();
  }

  warm(): Promise<void> {
    return this.supervisor.ready();
  }

  setStream(stream: Stream | undefined): void {
    this.stream = stream;
    this.supervisor.send(
      stream
        ? { type: 'open', handle: stream.handle, inputChannels: stream.info.inputChannels }
        : { type: 'close' },
    );
    this.player.restart(stream?.info);
  }

  /** Puts a stage on the audio thread, in place of any of its name. `undefined` takes it off. */
  setStage<Name extends StageName>(name: Name, config: StageConfig<Name> | undefined): void {
    this.stages.set(name, config);
    this.supervisor.send({ type: 'stage', name, config });
  }

  setLevels(levels: { inputGainDb: number; masterDb: number }): void {
    this.levels = levels;
    this.applyGains();
  }

  /** A point is silent while any reason holds. */
  mute(point: MutePoint, reason: string, on: boolean): void {
    if (on) this.mutes[point].add(reason);
    else this.mutes[point].delete(reason);
    this.applyGains();
  }

  /** Fades a point out, does something that would click, and fades it in again. */
  async whileMuted<T>(point: MutePoint, action: () => T | Promise<T>): Promise<T> {
    const reason = crypto.randomUUID();
    this.mute(point, reason, true);
    try {
      if (this.stream) await sleep(MUTE_FADE_MS);
      return await action();
    } finally {
      this.mute(point, reason, false);
    }
  }

  /** The audio worker's garbage collections since the last call. The first call starts the count. */
  countCollections(): Promise<number> {
    this.supervisor.send({ type: 'countCollections' });
    return new Promise((resolve) => (this.collectionsCounted = resolve));
  }

  async stop(): Promise<void> {
    this.player.restart(undefined);
    await Promise.all([this.supervisor.stop(), this.loader.close()]);
  }

  private applyGains(): void {
    const { inputGainDb, masterDb } = this.levels;
    const silent = this.mutes.output.size > 0 || masterDb <= LEVEL_CONTROLS.masterDb.min;
    this.panel.setGains({
      input: dbToGain(inputGainDb),
      monitor: this.mutes.input.size > 0 ? 0 : 1,
      output: silent ? 0 : dbToGain(masterDb),
    });
  }

  private hear(message: FromAudioWorker): void {
    if (message.type === 'opened') this.onOpened(message.realTime);
    else if (message.type === 'collections') this.collectionsCounted(message.count);
    else this.player.hear(message);
  }

  private recover(cause: string, gone: Promise<void>): void {
    this.listener.warn(`The audio thread ${cause} and was replaced.`);
    this.player.abandonChains(gone);
    this.onSuspects(
      this.player.effectsInUse.filter(({ custom }) => custom),
      cause,
    );
    for (const [name, config] of this.stages) this.supervisor.send({ type: 'stage', name, config });
    this.setStream(this.stream);
  }
}
