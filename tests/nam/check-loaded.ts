// check-loaded CAPTURE RULE...   prints the breaches of the effects' contract with that capture loaded.
import { nam } from '../../native-audio/effects/capture/nam';
import type { Effect } from '../../native-audio/effects/define';
import { RULES, type RuleId } from '../effects/contract/rules';

const [file, ...ruleIds] = process.argv.slice(2);
const loaded: Effect = {
  ...nam,
  // Raw keeps a capture's DC on purpose.
  params: Object.fromEntries(Object.entries(nam.params).filter(([id]) => id !== 'raw')),
  prepare: (preparation, values) => nam.prepare!(preparation, { ...values, file }),
};
const breaches: string[] = [];
for (const id of ruleIds as RuleId[]) breaches.push(...(await RULES[id].check(loaded)));
console.log(JSON.stringify(breaches));
