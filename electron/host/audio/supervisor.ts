import { EFFECTS } from '../../../native-audio/effects/registry';
import type { AudioWorkerData, FromAudioWorker, ToAudioWorker } from '../../../native-audio/engine/mail';
import { AudioWorker } from './audio-worker';
import type { HeapAllocator } from './heap-allocator';

const WARM_UP_BYTES = 32 * 1024 * 1024;
const CHECK_MS = 50;
/** Checks are counted, and not time, so that a machine waking from sleep is no hang. */
const HUNG_AFTER_CHECKS = 8;
/** A worker that cannot even start is tried again at this pace. */
const RETRY_MS = 1000;

export interface SupervisorListener {
  message(message: FromAudioWorker): void;
  /** A new worker has taken over, and knows nothing yet. The old one's memory is free once `gone` resolves. */
  replaced(cause: string, gone: Promise<void>): void;
  /** The effects that a worker which is needed at once must warm up. */
  effectsInUse(): string[];
}

/** Keeps an audio worker running. A second one stands by, warm, to take over from a crash or a hang. */
export class Supervisor {
  private active: AudioWorker;
  private standby: AudioWorker | undefined;
  private readonly watchdog: NodeJS.Timeout;
  private retry: NodeJS.Timeout | undefined;
  private lastHeartbeat = -1;
  private missedChecks = 0;

  constructor(
    private readonly shared: Pick<AudioWorkerData, 'memory' | 'kernels' | 'panel' | 'taps'>,
    private readonly allocator: HeapAllocator,
    private readonly warmUp: boolean,
    private readonly listener: SupervisorListener,
  ) {
    this.active = this.spawn(EFFECTS.map(({ id }) => id));
    this.spawnStandby();
    this.watchdog = setInterval(() => this.check(), CHECK_MS);
  }

  /** The standby is waited for too, so that its warm-up does not compete with the first notes. */
  async ready(): Promise<void> {
    await Promise.all([this.active.ready, this.standby?.ready]);
  }

  send(mail: ToAudioWorker): void {
    this.active.send(mail);
  }

  async stop(): Promise<void> {
    clearInterval(this.watchdog);
    clearTimeout(this.retry);
    await Promise.all([this.active.stop(), this.standby?.stop()]);
  }

  private spawn(effectIds: string[]): AudioWorker {
    const region = this.warmUp ? this.allocator.take(WARM_UP_BYTES) : undefined;
    const worker = new AudioWorker(
      { ...this.shared, warmUp: region && { region, effectIds } },
      {
        message: (from, message) => from === this.active && this.listener.message(message),
        died: (dead, cause) => {
          if (dead === this.standby) this.standby = undefined;
          else if (dead.isReady) this.replace(`crashed (${cause})`);
          else this.retry = setTimeout(() => this.replace(`could not start (${cause})`), RETRY_MS);
        },
      },
    );
    const release = (): void => region && this.allocator.release(region);
    worker.ready.then(release, release);
    return worker;
  }

  private spawnStandby(): void {
    this.standby = this.warmUp ? this.spawn(EFFECTS.map(({ id }) => id)) : undefined;
  }

  private check(): void {
    const { heartbeat, isReady } = this.active;
    this.missedChecks = isReady && heartbeat === this.lastHeartbeat ? this.missedChecks + 1 : 0;
    this.lastHeartbeat = heartbeat;
    if (this.missedChecks >= HUNG_AFTER_CHECKS) this.replace('hung');
  }

  private replace(cause: string): void {
    const gone = this.active.stop();
    const { standby } = this;
    this.active = standby?.isReady ? standby : this.spawn(this.listener.effectsInUse());
    this.missedChecks = 0;
    this.listener.replaced(cause, gone);
    if (!standby || standby.isReady) this.spawnStandby();
  }
}
