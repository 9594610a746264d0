import type { z } from 'zod';
import { findName } from '../../../shared/names';

const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

export function isRecord(raw: unknown): raw is Record<string, unknown> {
  return typeof raw === 'object' && raw !== null && !Array.isArray(raw);
}

function loosenBoolean(raw: unknown): unknown {
  const text = String(raw).trim();
  return /^(true|on|yes|1)$/i.test(text) ? true : /^(false|off|no|0)$/i.test(text) ? false : raw;
}

function loosenObject(shape: z.ZodRawShape, raw: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(raw).map(([key, value]) => {
      const known = Object.hasOwn(shape, key) ? key : findName(key, Object.keys(shape));
      return known === undefined ? [key, value] : [known, loosen(shape[known], value)];
    }),
  );
}

/**
 * Reads data as a person types it, guided by its schema: keys and choices in any letter case, and numbers and
 * switches in quotes. What it cannot make sense of is left for the schema to refuse.
 */
export function loosen(schema: z.core.$ZodType, raw: unknown): unknown {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'optional':
    case 'nullable':
    case 'default':
    case 'prefault':
    case 'readonly':
      return raw === null || raw === undefined ? raw : loosen(def.innerType, raw);
    case 'pipe':
      return loosen(def.in, raw);
    case 'number':
      return typeof raw === 'string' && NUMBER.test(raw) ? Number(raw) : raw;
    case 'string':
      return typeof raw === 'number' ? String(raw) : raw;
    case 'boolean':
      return typeof raw === 'object' ? raw : loosenBoolean(raw);
    case 'enum':
    case 'literal': {
      const choices: unknown[] = def.type === 'enum' ? Object.values(def.entries) : def.values;
      const found = typeof raw === 'object' ? undefined : findName(String(raw), choices.map(String));
      return found === undefined ? raw : choices.find((choice) => String(choice) === found);
    }
    case 'array':
      return Array.isArray(raw) ? raw.map((item) => loosen(def.element, item)) : raw;
    case 'object':
      return isRecord(raw) ? loosenObject(def.shape, raw) : raw;
    case 'record':
      if (!isRecord(raw)) return raw;
      return Object.fromEntries(
        Object.entries(raw).map(([key, value]) => [key, loosen(def.valueType, value)]),
      );
    case 'union': {
      const readings = [raw, ...def.options.map((option) => loosen(option, raw))];
      return readings.find((reading) => (schema as z.ZodType).safeParse(reading).success) ?? raw;
    }
    default:
      return raw;
  }
}
