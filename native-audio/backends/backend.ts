import type { AudioDevice, AudioSettings } from '../../shared/audio';
import { UserError } from '../../shared/errors';
import type { Stream } from './stream';

/**
 * `unavailable`: the back end is not installed. `missing`: the device is not there.
 * `refused`: it is there, but does not take the settings.
 */
export type FaultKind = 'unavailable' | 'missing' | 'refused';

export class DeviceFault extends UserError {
  constructor(
    readonly kind: FaultKind,
    message: string,
  ) {
    super(message);
  }
}

export interface StreamRequest extends Omit<AudioSettings, 'backend'> {
  /** Sound matters more than the letter: a card may run at its own rate, and an unchosen input may be left out. */
  lenient: boolean;
}

export interface StreamEvents {
  /** The devices that were there to choose from. */
  devices(devices: AudioDevice[]): void;
  /** The stream's `info` has a new block length. */
  changed(): void;
  /** The stream stopped, stalled or changed its rate. It must still be closed. */
  ended(): void;
}

/** Its promises reject with a `DeviceFault`. */
export interface Backend {
  list(signal?: AbortSignal): Promise<AudioDevice[]>;
  open(request: StreamRequest, events: StreamEvents, signal?: AbortSignal): Promise<Stream>;
}
