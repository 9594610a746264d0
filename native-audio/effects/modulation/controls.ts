import type { NumberControl } from '../../../shared/controls';

/** The rate of a sweep. It follows the tempo through the effect's `note` control. */
export function rateControl(help: string, minHz: number, maxHz: number, defaultHz: number): NumberControl {
  const taper = minHz > 0 ? 'log' : 'linear';
  return {
    label: 'Rate',
    help,
    unit: 'Hz',
    min: minHz,
    max: maxHz,
    default: defaultHz,
    taper,
    follows: 'note',
  };
}

export function depthControl(help: string, defaultDepth: number): NumberControl {
  return { label: 'Depth', help, min: 0, max: 1, default: defaultDepth };
}

export function blendControl(help: string, defaultMix: number): NumberControl {
  return { label: 'Mix', help, min: 0, max: 1, default: defaultMix };
}
