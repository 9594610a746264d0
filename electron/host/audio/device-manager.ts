import { nullBackend } from '../../../native-audio/backends/null';
import type { Stream } from '../../../native-audio/backends/stream';
import type { AudioDevice, AudioSettings, DeviceStatus } from '../../../shared/audio';

export interface DeviceListener {
  /** A new stream, or `undefined` just before the last one closes. */
  stream(stream: Stream | undefined): void;
  status(status: DeviceStatus): void;
  devices(devices: AudioDevice[]): void;
}

/** Keeps one stream running on the chosen devices. */
export class DeviceManager {
  private stream: Stream | undefined;

  constructor(private readonly listener: DeviceListener) {}

  start(settings: AudioSettings): Promise<void> {
    return this.configure(settings);
  }

  async configure(settings: AudioSettings): Promise<void> {
    await this.stop();
    this.stream = await nullBackend.open({ ...settings, anyRate: false }, () => void this.stop());
    this.listener.stream(this.stream);
    this.listener.status({ phase: 'running', message: '', stream: this.stream.info });
  }

  async refresh(): Promise<void> {
    this.listener.devices(await nullBackend.list());
  }

  async stop(): Promise<void> {
    const { stream } = this;
    if (!stream) return;
    this.stream = undefined;
    this.listener.stream(undefined);
    await stream.close();
  }
}
