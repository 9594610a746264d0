// The network kernel's steps in plain TypeScript and double precision, over a whole signal at once.
import type { Activation } from '../../native-audio/nam/activation';
import type { Graph, Recurrence, Signal, Step, Term } from '../../native-audio/nam/graph';
import { clamp } from '../../shared/units';

type Channels = Float64Array[];

const sigmoid = (x: number) => 1 / (1 + Math.exp(-x));

function activate(activation: Activation, x: number, channel: number) {
  const size = Math.abs(x);
  switch (activation.curve) {
    case 'tanh':
      return Math.tanh(x);
    case 'fastTanh': {
      const above =
        2.45550750702956 * (1 + size) + 0.893229853513558 * size ** 2 + 0.821226666969744 * size ** 3;
      const below = 2.44506634652299 + (2.44506634652299 + size ** 2) * size * (1 + 0.814642734961073 * size);
      return (x * above) / below;
    }
    case 'sigmoid':
      return sigmoid(x);
    case 'silu':
      return x * sigmoid(x);
    case 'hardSwish':
      return (x * clamp(x + 3, 0, 6)) / 6;
    case 'softSign':
      return x / (1 + size);
    case 'leaky':
      return x > 0 ? x : x * activation.slopes[channel % activation.slopes.length];
    case 'knees': {
      const { low, high, lowSlope, highSlope } = activation;
      return clamp(x, low, high) + lowSlope * Math.min(0, x - low) + highSlope * Math.max(0, x - high);
    }
  }
}

/** Before the first frame, a signal is taken to have always been at that frame's value. */
function filtered({ filter }: Term, input: Channels, output: number, frame: number) {
  const { inputs, taps, dilation, weights } = filter;
  let sum = filter.bias[output];
  for (let channel = 0; channel < inputs; channel++) {
    for (let tap = 0; tap < taps; tap++) {
      const past = Math.max(0, frame - (taps - 1 - tap) * dilation);
      sum += weights[(output * inputs + channel) * taps + tap] * input[channel][past];
    }
  }
  return sum;
}

function recur(gates: Channels[], { feedback, hidden, cell }: Recurrence): Channels {
  const units = hidden.length;
  const result = gates[0].map((channel) => new Float64Array(channel.length));
  const cells = Array.from(cell);
  let last = Array.from(hidden);
  for (let frame = 0; frame < result[0].length; frame++) {
    last = last.map((_, unit) => {
      const [admit, keep, candidate, show] = gates.map((gate, index) =>
        last.reduce(
          (sum, value, from) => sum + value * feedback.weights[(index * units + unit) * units + from],
          gate[unit][frame],
        ),
      );
      cells[unit] = sigmoid(keep) * cells[unit] + sigmoid(admit) * Math.tanh(candidate);
      return (result[unit][frame] = sigmoid(show) * Math.tanh(cells[unit]));
    });
  }
  return result;
}

/** Starts from the state in the file, as the kernel's `settle` does, so the first sample must be 0. */
export function runPlainly(graph: Graph, output: Signal, samples: Float32Array) {
  const signals = new Map<Signal, Channels>([[graph.input, [Float64Array.from(samples)]]]);
  const compute = (step: Step): Channels => {
    const operands = step.operands.map((signal) => signals.get(signal)!);
    if (step.kind === 'recur') return recur(operands, step.recurrence);
    return Array.from({ length: step.result.channels }, (_, channel) =>
      new Float64Array(samples.length).map((_, frame) => {
        const [a = 0, b, c] = operands.map((operand) => operand[channel][frame]);
        if (step.kind === 'activate') return activate(step.activation, a, channel);
        if (step.kind === 'mix')
          return step.terms.reduce(
            (sum, term) => sum + filtered(term, signals.get(term.signal)!, channel, frame),
            a,
          );
        if (step.kind === 'blend') return c * b + (1 - c) * a;
        return step.kind === 'add' ? a + b : a * b;
      }),
    );
  };
  for (const step of graph.steps) signals.set(step.result, compute(step));
  return signals.get(output)![0];
}
