import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import {
  SIGNAL,
  type AudioWorkerData,
  type FromAudioWorker,
  type ToAudioWorker,
} from '../../../native-audio/engine/mail';
import { workerPath } from '../../../native-audio/install-paths';
import { messageOf } from '../../../shared/errors';

export interface WorkerListener {
  message(worker: AudioWorker, message: FromAudioWorker): void;
  died(worker: AudioWorker, cause: string): void;
}

let warmingCount = 0;

/**
 * V8 can optimise a running loop apart from its function. If the function's own code is then thrown away, as
 * happens often in a warm-up, the loop's stays, and the function never gets hot again: it begins every block in
 * the interpreter, which allocates. The flag holds for all threads, so it is off only while a worker warms up.
 */
function suspendLoopOptimisation(until: Promise<void>): void {
  if (warmingCount++ === 0) setFlagsFromString('--no-use-osr');
  const resume = (): void => {
    if (--warmingCount === 0) setFlagsFromString('--use-osr');
  };
  until.then(resume, resume);
}

/** The host's handle on one audio thread. Mail that is sent while it warms up waits for it. */
export class AudioWorker {
  isReady = false;
  /** Resolves once it is warm, and rejects if it ends before that. */
  readonly ready: Promise<void>;
  private readonly thread: Worker;
  private readonly signals = new Int32Array(new SharedArrayBuffer(4 * Object.keys(SIGNAL).length));
  private stopped = false;

  constructor(data: Omit<AudioWorkerData, 'signals'>, listener: WorkerListener) {
    this.thread = new Worker(workerPath('audio'), { workerData: { ...data, signals: this.signals } });
    let cause = 'it ended';
    this.thread.on('error', (error) => (cause = messageOf(error)));
    this.ready = new Promise((resolve, reject) => {
      this.thread.on('message', (message: FromAudioWorker) => {
        if (message.type === 'ready') {
          this.isReady = true;
          resolve();
        } else if (!this.stopped) {
          listener.message(this, message);
        }
      });
      this.thread.on('exit', () => {
        reject(new Error(`The audio thread could not start: ${cause}`));
        if (!this.stopped) listener.died(this, cause);
      });
    });
    this.ready.catch(() => undefined);
    if (data.warmUp) suspendLoopOptimisation(this.ready);
  }

  /** Changes at least every 50 ms while the thread is well. */
  get heartbeat(): number {
    return Atomics.load(this.signals, SIGNAL.heartbeat);
  }

  send(mail: ToAudioWorker): void {
    this.thread.postMessage(mail);
    Atomics.store(this.signals, SIGNAL.mail, 1);
    Atomics.notify(this.signals, SIGNAL.mail);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await this.thread.terminate();
  }
}
