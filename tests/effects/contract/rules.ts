import type { Effect } from '../../../native-audio/effects/define';
import { isNumberControl } from '../../../shared/controls';
import { checkAllocation } from './allocation';
import { checkClicks } from './clicks';
import { checkSilence, checkTail } from './silence';
import { checkAliases, checkLatency, checkLoudness, checkRates } from './sound';
import { checkBlockLengths, checkBounded } from './steadiness';

interface Rule {
  promise: string;
  /** A sentence for each breach. */
  check(effect: Effect): Promise<string[]>;
  appliesTo?(effect: Effect): boolean;
}

/** Taps, and lengths in samples, are by their definition counted at the running rate. */
const countsSamples = ({ params }: Effect) =>
  Object.values(params).some(
    (control) => 'list' in control || (isNumberControl(control) && control.unit === 'samples'),
  );

const rules = {
  allocation: { promise: 'allocates nothing, at rest or gliding', check: checkAllocation },
  bounded: { promise: 'is finite and bounded at every setting and rate', check: checkBounded },
  blocks: { promise: 'sounds the same at any block length', check: checkBlockLengths },
  rates: {
    promise: 'sounds the same at any sample rate',
    check: checkRates,
    appliesTo: (effect) => !countsSamples(effect),
  },
  clicks: { promise: 'makes no click', check: checkClicks },
  silence: { promise: 'falls silent, with no DC and no denormals', check: checkSilence },
  loudness: { promise: 'is within 6 dB of bypass on a guitar', check: checkLoudness },
  latency: { promise: 'reports its latency', check: checkLatency },
  tail: { promise: 'reports its tail', check: checkTail },
  aliases: {
    promise: 'keeps aliases 70 dB down',
    check: checkAliases,
    appliesTo: (effect) => effect.distorts === true,
  },
} satisfies Record<string, Rule>;

export type RuleId = keyof typeof rules;
export const RULES: Record<RuleId, Rule> = rules;
