import { centsToHz } from './first-partial';
import { peakNear } from './peaks';
import { expectPartials, type ExpectedPartial } from './string-model';
import { findString, REACH_CENTS, type Sought, type StrumSound } from './string-search';

/** Another string's partial covers one that is within this many bins, and cents besides. */
const COVER = { bins: 1.5, cents: 8 };
/** For a string that lies on a lower one's partial, by how many sound below it: one is a single note, two a strum. */
const EVIDENCE_OF_STRINGS_BELOW = [0, -3, 0.5];

/**
 * Reads every string of a strum, from the lowest up. Each string that is found predicts its own partials, and the
 * strings above it are then told from those, and measured apart from them. `isHeard` is given each string's
 * evidence, which is above 0 where it is likelier to sound than not.
 */
export function readStrum(
  sound: StrumSound,
  strings: readonly Sought[],
  isHeard: (string: number, evidence: number) => boolean,
): (number | null)[] {
  const { peaks, seconds } = sound;
  const targetsHz = strings.map(({ targetHz }) => targetHz);
  const coverHz = (hz: number): number => COVER.bins / seconds + centsToHz(COVER.cents, hz);
  const roughHz = targetsHz.map((hz) => peakNear(peaks, hz, centsToHz(REACH_CENTS, hz))?.hz);
  const order = targetsHz.map((_, string) => string).sort((a, b) => targetsHz[a] - targetsHz[b]);
  const lower: ExpectedPartial[] = [];
  const found: (number | null)[] = targetsHz.map(() => null);

  order.forEach((string, rank) => {
    const higherHz = order.slice(rank + 1).flatMap((other) => roughHz[other] ?? []);
    const isHigher = (hz: number): boolean =>
      higherHz.some((other) => Math.abs(hz - Math.round(hz / other) * other) < coverHz(hz));
    const best = findString(strings[string], sound, { lower, isHigher });
    const below = found.filter((hz) => hz !== null).length;
    const prior = best?.free
      ? 0
      : EVIDENCE_OF_STRINGS_BELOW[Math.min(below, EVIDENCE_OF_STRINGS_BELOW.length - 1)];
    if (!isHeard(string, (best?.evidence ?? -Infinity) + prior) || !best) return;
    found[string] = best.hz;
    const isCovered = (hz: number): boolean =>
      isHigher(hz) || lower.some((other) => other.amplitude > 0 && Math.abs(other.hz - hz) < coverHz(hz));
    lower.push(...expectPartials(best.free ? best.first : { ...best.first, hz: best.hz }, peaks, isCovered));
  });
  return found;
}
