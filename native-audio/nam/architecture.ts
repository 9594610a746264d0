import { z } from 'zod';
import { UserError } from '../../shared/errors';
import type { Graph, Signal } from './graph';
import type { Weights } from './weights';

/** One model of a file, on its way into the graph. */
export interface ModelSource {
  graph: Graph;
  config: unknown;
  /** Where `config` lies in the file, for messages. */
  place: string;
  weights: Weights;
  /** From 0 for the slimmest form to 1 for the whole model. */
  size: number;
  /** Adds a model that this one holds, at its full size, and gives its output. */
  addInner(model: unknown, place: string): Signal;
}

export interface Built {
  /** Always the result of one filter. */
  output: Signal;
  slimmable?: boolean;
}

/** Adds a model's steps to the graph. It takes the weights in the order in which files store them. */
export type Architecture = (source: ModelSource) => Built;

export const inputCount = z.int().min(1).default(1);

export function requireOneInput(...counts: number[]): void {
  const inputs = Math.max(...counts);
  if (inputs === 1) return;
  throw new UserError(
    `The capture takes ${inputs} input channels. Choose one made for a single guitar signal.`,
  );
}
