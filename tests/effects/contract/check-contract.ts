// check-contract EFFECT|all RULE...   prints each rule's breaches as JSON.
import { EFFECTS } from '../../../native-audio/effects/registry';
import { findEffect } from '../../../shared/values';
import { checkBoardAllocation } from './allocation';
import { FAULTY } from './faulty';
import { RULES, type RuleId } from './rules';

const [effectId, ...ruleIds] = process.argv.slice(2);
const effects = [...EFFECTS, ...FAULTY.map(({ effect }) => effect)];
const breaches: Record<string, string[]> = {};
for (const id of ruleIds as RuleId[]) {
  const check =
    effectId === 'all' ? checkBoardAllocation(EFFECTS) : RULES[id].check(findEffect(effectId, effects));
  breaches[id] = await check.catch((error) => [String(error)]);
}
console.log(JSON.stringify(breaches));
