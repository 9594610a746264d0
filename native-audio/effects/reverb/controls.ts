import type { NumberControl } from '../../../shared/controls';

export function decayControl(minSeconds: number, maxSeconds: number, defaultSeconds: number): NumberControl {
  const help = 'How long the tail takes to fall by 60 dB.';
  return {
    label: 'Decay',
    help,
    unit: 's',
    min: minSeconds,
    max: maxSeconds,
    default: defaultSeconds,
    taper: 'log',
  };
}

export function tailMixControl(defaultMix: number): NumberControl {
  return { label: 'Mix', help: 'The level of the tail.', min: 0, max: 1, default: defaultMix };
}

export function tailToneControl(defaultHz: number): NumberControl {
  const help = 'Treble above this is kept out of the tail.';
  return { label: 'Tone', help, unit: 'Hz', min: 1000, max: 16_000, default: defaultHz, taper: 'log' };
}
