import { z } from 'zod';
import { read, unsupported } from './checks';

export type Activation =
  | { curve: 'tanh' | 'fastTanh' | 'sigmoid' | 'silu' | 'hardSwish' | 'softSign' }
  /** x above zero, slope·x below. The slopes repeat over the channels. */
  | { curve: 'leaky'; slopes: number[] }
  /** x between `low` and `high`, and a line of its own slope beyond each. */
  | { curve: 'knees'; low: number; high: number; lowSlope: number; highSlope: number };

const DEFAULT_SLOPE = 0.01;

const settingsSchema = z.object({
  type: z.string(),
  negative_slope: z.number().optional(),
  negative_slopes: z.array(z.number()).min(1).optional(),
  min_val: z.number().default(-1),
  max_val: z.number().default(1),
  min_slope: z.number().default(DEFAULT_SLOPE),
  max_slope: z.number().default(DEFAULT_SLOPE),
});
type Settings = z.infer<typeof settingsSchema>;

function leaky({ negative_slope: slope, negative_slopes: slopes }: Settings): Activation {
  return { curve: 'leaky', slopes: slope === undefined ? (slopes ?? [DEFAULT_SLOPE]) : [slope] };
}

const ACTIVATIONS: Record<string, (settings: Settings) => Activation> = {
  Tanh: () => ({ curve: 'tanh' }),
  Fasttanh: () => ({ curve: 'fastTanh' }),
  Hardtanh: () => ({ curve: 'knees', low: -1, high: 1, lowSlope: 0, highSlope: 0 }),
  LeakyHardtanh: (settings) => ({
    curve: 'knees',
    low: settings.min_val,
    high: settings.max_val,
    lowSlope: settings.min_slope,
    highSlope: settings.max_slope,
  }),
  ReLU: () => ({ curve: 'leaky', slopes: [0] }),
  LeakyReLU: leaky,
  PReLU: leaky,
  Sigmoid: () => ({ curve: 'sigmoid' }),
  SiLU: () => ({ curve: 'silu' }),
  Hardswish: () => ({ curve: 'hardSwish' }),
  Softsign: () => ({ curve: 'softSign' }),
};

/** A file gives an activation as a name, or as an object with the name in `type`. */
export function readActivation(value: unknown, place: string): Activation {
  const settings = read(settingsSchema, typeof value === 'string' ? { type: value } : value, place);
  const names = Object.keys(ACTIVATIONS);
  const name = names.find((known) => known.toLowerCase() === settings.type.toLowerCase());
  if (!name) throw unsupported('activation', settings.type, names);
  return ACTIVATIONS[name](settings);
}
