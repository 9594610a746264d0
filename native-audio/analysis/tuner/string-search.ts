// Finds one string in a strum, given the strings below it. Evidence is counted in steps of 10 dB: a peak gives one
// for each 10 dB by which it stands above what the lower strings and the noise could have put there.
import { centsBetween, centsToRatio } from '../../../shared/notes';
import { clamp, dbToGain, gainToDb } from '../../../shared/units';
import { centsToHz, collide, humGuesses, measureAlone } from './first-partial';
import { TOP_HZ, type Segment } from './history';
import { peakNear, type Peak } from './peaks';
import { separate } from './separate';
import { STRAY_CENTS, STRETCH_CENTS, type ExpectedPartial } from './string-model';

/** A strum as it sounds now. */
export interface StrumSound {
  /** The sound since the pluck. */
  ringing: Segment;
  peaks: readonly Peak[];
  /** The length of the window that gave the peaks. */
  seconds: number;
  /** The amplitude of the strongest peak. */
  strongest: number;
  hum: readonly Peak[];
}

interface OtherStrings {
  /** The partials of the lower strings that were heard. */
  lower: readonly ExpectedPartial[];
  /** Whether a higher string may have a partial there. */
  isHigher: (hz: number) => boolean;
}

/** Where a string is looked for. */
export interface Sought {
  targetHz: number;
  /** Where it has been read so far in this strum, once that is settled. */
  followedHz: number | undefined;
}

export interface Candidate {
  hz: number;
  errorHz: number;
  /** The peak at its first partial; one without amplitude if there is none. */
  first: Peak;
  /** That peak is there, and is its own: no lower string has a partial in it. */
  free: boolean;
  /** Above 0, a string is likelier to sound there than not. */
  evidence: number;
  /** Grows with its distance from the string's note and from where it was followed, and so settles a close choice. */
  doubt: number;
}

/** A semitone, and the sharpness of a hard pluck. */
export const REACH_CENTS = 112;
const PARTIALS = 6;
/** A peak at any of a string's lowest three partials suggests it. */
const SEED_PARTIALS = 3;
/** Partials within this many bins make one peak. */
const MERGE_BINS = 1.75;
/** A partial is looked for this many standard errors around its place, and this part of a bin further. */
const SEARCH = { errors: 3, bins: 0.3 };
/** How far a merged peak may be from the string's own first partial. */
const MERGED_CENTS = 10;
/** Peaks this far below the strongest say nothing. */
const FAINT = dbToGain(-52);
const OVER_FLOOR = 3;
/** A neighbour this far below the first partial does not move it. */
const HARMLESS = dbToGain(-40);

const DB_PER_EVIDENCE = 10;
/** Chance gives a partial about `chance`, so that much is taken off each. */
const PARTIAL_EVIDENCE = { min: -0.6, max: 2, maxOfFirst: 4, missing: -0.4, chance: 0.4 };
const NO_FIRST_PARTIAL_EVIDENCE = -1;
/**
 * The most that a shared first partial gives, by its level and again by its fit. A guitar's body can lift the lower
 * string's partial there, and that string's two planes can pass for two strings.
 */
const MAX_SHARED_EVIDENCE = 1;
/** What a line fit's gain is worth. One more line gains `chanceGain` on any real partial. */
const FIT_EVIDENCE = { min: -0.5, max: 2, chanceGain: 5, gainPerEvidence: 10 };
/** A struck string's first partial is seldom further below the strongest peak. */
const WEAK_STRING = { db: -14, dbPerEvidence: 6 };
/** The second-best place is measured too if it is elsewhere and not far behind. */
const RIVAL = { cents: 8, evidence: 3 };
/** A ringing string cannot leap, but as it dies a lower string's partial or a body's resonance may outweigh it. */
const LEAP = { cents: 50, doubt: 8 };

const likeliestFirst = (a: Candidate, b: Candidate): number => b.evidence - b.doubt - (a.evidence - a.doubt);

function evidenceOf(peak: Peak, lower: readonly ExpectedPartial[], strongest: number): number {
  let explained = Math.max(FAINT * strongest, OVER_FLOOR * peak.floor);
  for (const { hz, errorHz, amplitude } of lower) {
    // Student's t with four degrees of freedom: now and then a real partial is far from its place.
    const distance = (peak.hz - hz) / (SEARCH.errors * errorHz);
    const spread = 1 + distance * distance;
    explained += amplitude / (spread * spread * Math.sqrt(spread));
  }
  return gainToDb(peak.amplitude / explained) / DB_PER_EVIDENCE;
}

/** Weighs the claim that the string is at `hz`. Its upper partials then say more closely where it is. */
function weigh(hz: number, doubt: number, sound: StrumSound, { lower, isHigher }: OtherStrings): Candidate {
  const { peaks, seconds, strongest } = sound;
  const { min, max, maxOfFirst, missing, chance } = PARTIAL_EVIDENCE;
  const mergeHz = MERGE_BINS / seconds;
  // A microphone, or the null of a beat, may leave nothing of the first partial.
  const first = peakNear(peaks, hz, mergeHz) ?? { hz, amplitude: 0, floor: 0, clarity: 0 };
  const free =
    first.amplitude > 0 &&
    !lower.some((partial) => Math.abs(partial.hz - first.hz) < mergeHz / 2 + SEARCH.errors * partial.errorHz);
  let evidence =
    clamp(evidenceOf(first, lower, strongest), min, free ? maxOfFirst : MAX_SHARED_EVIDENCE) - chance;
  let precision = 1 / MERGED_CENTS ** 2;
  let sum = precision * first.hz;
  for (let number = 2; number <= PARTIALS && number * hz < TOP_HZ; number++) {
    const square = number * number - 1;
    const ratio = number * centsToRatio(STRETCH_CENTS.mean * square);
    if (isHigher(hz * ratio)) continue;
    const errorCents = Math.hypot(STRAY_CENTS, STRETCH_CENTS.deviation * square);
    const peak = peakNear(
      peaks,
      hz * ratio,
      centsToHz(SEARCH.errors * errorCents, hz * ratio) + SEARCH.bins / seconds,
    );
    const own = peak ? evidenceOf(peak, lower, strongest) : number <= SEED_PARTIALS ? missing : 0;
    evidence += clamp(own, min, max) - chance;
    if (!peak || own <= 0) continue;
    const weight = Math.min(1, own) / errorCents ** 2;
    sum += (weight * peak.hz) / ratio;
    precision += weight;
  }
  const errorHz = centsToHz(Math.hypot(STRAY_CENTS, 1 / Math.sqrt(precision)), hz);
  return { hz: sum / precision, errorHz, first, free, evidence, doubt };
}

/** Measures a candidate's first partial, and adds what the measurement shows to its evidence. */
function measure(candidate: Candidate, sound: StrumSound, { lower }: OtherStrings): Candidate {
  const { ringing, seconds, strongest, hum } = sound;
  const { first, free } = candidate;
  const neighbours = [...lower, ...humGuesses(hum, first)].filter(
    ({ amplitude }) => amplitude > HARMLESS * first.amplitude,
  );
  const pulled = neighbours.some(({ hz }) => collide(ringing, hz, candidate.hz));
  if (!pulled && first.amplitude === 0)
    return { ...candidate, evidence: candidate.evidence + NO_FIRST_PARTIAL_EVIDENCE };
  const guess = free ? { hz: first.hz, errorHz: centsToHz(MERGED_CENTS, first.hz) } : candidate;
  const { hz, amplitude, gain } = pulled
    ? separate(ringing, guess, neighbours)
    : { hz: measureAlone(ringing, first, seconds).hz, amplitude: first.amplitude, gain: Infinity };
  // A fading peak can vanish from a reading's shorter window, and the search then climbs a lower string's partial.
  const movedHz = Math.abs(hz - first.hz);
  const slid =
    free && movedHz > MERGE_BINS / seconds && lower.some((other) => Math.abs(other.hz - hz) < movedHz);
  const { min, max, chanceGain, gainPerEvidence } = FIT_EVIDENCE;
  const ofFit = clamp((gain - chanceGain) / gainPerEvidence, min, free ? max : MAX_SHARED_EVIDENCE);
  const ofLevel = Math.min(0, gainToDb(amplitude / strongest) - WEAK_STRING.db) / WEAK_STRING.dbPerEvidence;
  return { ...candidate, hz: slid ? first.hz : hz, evidence: candidate.evidence + ofFit + ofLevel };
}

function doubtOf(hz: number, { targetHz, followedHz }: Sought): number {
  const leap = followedHz === undefined ? 0 : centsBetween(hz, followedHz) / LEAP.cents;
  return (centsBetween(hz, targetHz) / REACH_CENTS) ** 2 + LEAP.doubt * Math.min(1, leap * leap);
}

/** The likeliest place of a string within a semitone of its note, whether or not the evidence is enough. */
export function findString(sought: Sought, sound: StrumSound, others: OtherStrings): Candidate | undefined {
  const { targetHz } = sought;
  const reach = centsToRatio(REACH_CENTS);
  const candidates: Candidate[] = [];
  for (let number = 1; number <= SEED_PARTIALS; number++) {
    for (const peak of sound.peaks) {
      const hz = peak.hz / number;
      if (hz < targetHz / reach || hz > targetHz * reach) continue;
      candidates.push(weigh(hz, doubtOf(hz, sought), sound, others));
    }
  }
  if (candidates.length === 0) return undefined;
  const [best] = candidates.sort(likeliestFirst);
  const rival = candidates.find(
    (other) =>
      Math.abs(centsBetween(other.hz, best.hz)) > RIVAL.cents && likeliestFirst(other, best) < RIVAL.evidence,
  );
  return (rival ? [best, rival] : [best]).map((one) => measure(one, sound, others)).sort(likeliestFirst)[0];
}
