import { isNumberControl, type EffectInfo, type Unit } from '../../../shared/controls';

/** The magnitude plot reaches this far up and down. */
export const GAIN_RANGE_DB = 24;

/** A point on the curve, with the ids of the controls that move it. */
export interface Band {
  name: string;
  mark: string;
  gain?: string;
  frequency?: string;
  width?: string;
  fixedHz?: number;
}

/**
 * Finds a filter's bands by the ids of its controls: `g1` with `f1` and `bw1`; `bass` with `fbass`;
 * `g400` alone, which lies at 400 Hz; and `cutoff`.
 */
export function bandsOf({ params, category }: EffectInfo): Band[] {
  if (category !== 'filter') return [];
  const find = (id: string, unit: Unit): string | undefined =>
    Object.hasOwn(params, id) && isNumberControl(params[id]) && params[id].unit === unit ? id : undefined;
  return Object.keys(params).flatMap((id): Band[] => {
    const { label } = params[id];
    if (id === find('cutoff', 'Hz')) return [{ name: label, mark: '', frequency: id }];
    if (!find(id, 'dB')) return [];
    const number = /^g(\d+)$/.exec(id)?.[1];
    const frequency = find(`f${number ?? id}`, 'Hz');
    if (!frequency) return number ? [{ name: label, mark: '', gain: id, fixedHz: Number(number) }] : [];
    return [
      {
        name: number ?? label,
        mark: number ?? label[0],
        gain: id,
        frequency,
        width: find(`bw${number}`, 'Hz'),
      },
    ];
  });
}
