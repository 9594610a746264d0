/**
 * A causal convolution from some channels to others; with one tap, a matrix.
 * out[o][t] = bias[o] + Σ weights[(o·inputs + i)·taps + k] · in[i][t - (taps - 1 - k)·dilation]
 */
export interface Filter {
  inputs: number;
  outputs: number;
  taps: number;
  dilation: number;
  weights: Float32Array;
  bias: Float32Array;
}

/** The filter for `outputs` channels from `first` on, hearing only the first `inputs` channels. */
export function partOf(filter: Filter, inputs: number, outputs: number, first: number = 0): Filter {
  const rowLength = inputs * filter.taps;
  const weights = new Float32Array(outputs * rowLength);
  for (let output = 0; output < outputs; output++) {
    const start = (first + output) * filter.inputs * filter.taps;
    weights.set(filter.weights.subarray(start, start + rowLength), output * rowLength);
  }
  return { ...filter, inputs, outputs, weights, bias: filter.bias.slice(first, first + outputs) };
}

/** The filter followed by a gain and an offset for each channel. */
export function rescaled(
  filter: Filter,
  gainOf: (output: number) => number,
  offsetOf: (output: number) => number = () => 0,
): Filter {
  const rowLength = filter.inputs * filter.taps;
  return {
    ...filter,
    weights: filter.weights.map((weight, index) => weight * gainOf(Math.floor(index / rowLength))),
    bias: filter.bias.map((bias, output) => bias * gainOf(output) + offsetOf(output)),
  };
}

/** One filter that does the work of a matrix without bias and then `filter`. */
export function composed(matrix: Filter, filter: Filter): Filter {
  const { inputs } = matrix;
  const { taps } = filter;
  const weights = new Float32Array(filter.outputs * inputs * taps).map((_, index) => {
    const output = Math.floor(index / (inputs * taps));
    const input = Math.floor(index / taps) % inputs;
    let sum = 0;
    for (let via = 0; via < filter.inputs; via++) {
      const weight = filter.weights[(output * filter.inputs + via) * taps + (index % taps)];
      sum += weight * matrix.weights[via * inputs + input];
    }
    return sum;
  });
  return { ...filter, inputs, weights };
}
