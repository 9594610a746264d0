import { DEFAULT_CAPTURE_RATE_HZ, readCapture } from '../../nam/capture';
import { prepareNetwork } from '../../nam/network';
import { designBridge, planBridge, type BridgePlan } from '../../nam/rate-bridge';
import type { Preparation, Prepared } from '../define';

export interface CaptureInfo {
  /** The image is this many floats of network, then the bridge's filters. 0 where there is no capture. */
  networkLength: number;
  /** Only where the card and the capture differ in rate. */
  bridge: BridgePlan | undefined;
  restingOutput: number;
  memorySeconds: number;
  /** NaN where the file does not say: these fields must always hold a number, or reading them allocates. */
  loudnessDb: number;
  inputLevelDbu: number;
}

export const NO_CAPTURE: Prepared<CaptureInfo> = {
  image: new Float32Array(0),
  info: {
    networkLength: 0,
    bridge: undefined,
    restingOutput: 0,
    memorySeconds: 0,
    loudnessDb: Number.NaN,
    inputLevelDbu: Number.NaN,
  },
};

export function prepareCapture(text: string, size: number, preparation: Preparation): Prepared<CaptureInfo> {
  const capture = readCapture(text, size);
  const network = prepareNetwork(capture, preparation.workspace());
  const cardHz = Math.round(preparation.sampleRateHz);
  const captureHz = capture.sampleRateHz ?? DEFAULT_CAPTURE_RATE_HZ;
  const bridge = cardHz === captureHz ? undefined : planBridge(cardHz, captureHz);
  const tables = bridge ? designBridge(bridge) : [];
  const image = new Float32Array(network.image.length + tables.length);
  image.set(network.image);
  image.set(tables, network.image.length);
  return {
    image,
    info: {
      networkLength: network.image.length,
      bridge,
      restingOutput: network.restingOutput,
      memorySeconds: network.memorySeconds,
      loudnessDb: capture.metadata.loudness ?? Number.NaN,
      inputLevelDbu: capture.metadata.input_level_dbu ?? Number.NaN,
    },
  };
}

/** A tiny capture at the card's rate and at another. All else that captures differ in lies inside the kernel. */
export function rehearsalCaptures(preparation: Preparation): Prepared<CaptureInfo>[] {
  const otherHz = preparation.sampleRateHz === DEFAULT_CAPTURE_RATE_HZ ? 44_100 : DEFAULT_CAPTURE_RATE_HZ;
  return [preparation.sampleRateHz, otherHz].map((rateHz) => {
    const model = {
      version: '0.5.4',
      architecture: 'Linear',
      config: { receptive_field: 2, bias: true },
      weights: [0.5, 0.25, 0.01],
      sample_rate: rateHz,
      metadata: { loudness: -20.5, input_level_dbu: 12.5 },
    };
    return prepareCapture(JSON.stringify(model), 1, preparation);
  });
}
