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
  /** A card that refuses the rate may run at its own. */
  anyRate: boolean;
}

/** Its promises reject with a `DeviceFault`. */
export interface Backend {
  list(): Promise<AudioDevice[]>;
  /** `onEnd` is called if the stream ends by itself or changes its rate or block length. It must still be closed. */
  open(request: StreamRequest, onEnd: () => void): Promise<Stream>;
}
