import type { NumberControl } from '../../../shared/controls';

/** The time of an echo. It follows the tempo through the effect's `note` control. */
export function timeControl(help: string, minMs: number, maxMs: number, defaultMs: number): NumberControl {
  return {
    label: 'Time',
    help,
    unit: 'ms',
    min: minMs,
    max: maxMs,
    default: defaultMs,
    taper: 'log',
    follows: 'note',
  };
}

export function repeatsMixControl(defaultMix: number): NumberControl {
  return { label: 'Mix', help: 'The level of the repeats.', min: 0, max: 1, default: defaultMix };
}
