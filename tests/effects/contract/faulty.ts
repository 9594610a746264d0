// Effects that each break one rule, to show that the contract can fail.
import type { Effect } from '../../../native-audio/effects/define';
import type { RuleId } from './rules';

class State {
  amount = 0.5;
  memory = 0.5;
  frame = 0;
  kept: unknown = undefined;
}

type Step = (input: number, state: State, indexInBlock: number) => number;

function faulty(rule: RuleId, summary: string, breach: RegExp, step: Step, declared: Partial<Effect> = {}) {
  const create: Effect['create'] = () => {
    const state = Object.assign(new State(), { memory: 0 });
    return {
      state,
      latencyFrames: 0,
      tailSeconds: 0,
      update: (values) => void (state.amount = values.amount as number),
      process(samples: Float32Array, frames: number) {
        for (let i = 0; i < frames; i++, state.frame++) samples[i] = step(samples[i], state, i);
      },
    };
  };
  const params = { amount: { label: 'Amount', help: '', min: 0, max: 1, default: 0.9 } };
  const id = summary.replaceAll(' ', '-');
  const effect: Effect = {
    id,
    name: id,
    category: 'utility',
    summary,
    params,
    channels: 'mono',
    create,
    ...declared,
  };
  return { rule, effect, breach };
}

const onePole: Step = (input, state) => (state.memory += 0.02 * (input - state.memory));
const clip: Step = (input) => Math.max(-0.05, Math.min(0.05, input));
const line = new Float32Array(32);

export const FAULTY = [
  faulty(
    'bounded',
    'feedback that grows',
    /reaches/,
    (input, state) => (state.memory = input + 1.001 * state.amount * state.memory),
  ),
  faulty('blocks', 'a value held for a block', /differ/, (input, state, index) =>
    index > 0 ? input : 0.999 * input,
  ),
  faulty('rates', 'a cutoff fixed in samples', /96000 Hz/, onePole),
  faulty('clicks', 'a knob that steps', /amount=0 .* clicks/, (input, state) => input * state.amount),
  faulty('clicks', 'undeclared distortion', /declare/, clip),
  faulty('silence', 'an offset', /silence comes out/, (input) => input + 1e-5),
  faulty('silence', 'state that is never flushed', /state.memory.* flush/, onePole),
  faulty('allocation', 'one small array a block', /bytes are allocated/, (input, state, index) => {
    if (index === 0) state.kept = [input];
    return input;
  }),
  faulty('loudness', 'a loud default', /7.0 dB/, (input) => 2.24 * input),
  faulty('latency', 'a hidden delay', /after 32/, (input, state) => {
    const output = line[state.frame % line.length];
    line[state.frame % line.length] = input;
    return output;
  }),
  faulty('tail', 'a hidden tail', /is heard for/, onePole),
  faulty('aliases', 'plain clipping', /aliases are at/, clip, { distorts: true }),
];
