import { secondsOf, type Segment } from './history';
import { measurePartial } from './partial';
import { errorHzOf, loudestOf, peakNear, strongestOf, type Peak } from './peaks';

const MAINS_HZ = [50, 60];
/** How far the mains may be from its nominal frequency, as a part of it. */
const MAINS_DRIFT = 0.0045;
/** Buzz without the mains' own line could be a steady G2 or B2, so it must be closer. */
const BUZZ_DRIFT = 0.0022;
const STANDARD_ERRORS = 4;
/** In nepers a second: 1 dB in a second, which is slower than any string. */
const STEADY_DECAY = 0.12;
/** A line is remembered as hum only once its frequency and steadiness were seen over this long. */
const LEARNING_SECONDS = 0.18;
/** A remembered line that has grown by this much has a string on top of it. */
const COVERED_RATIO = 1.6;
/** What is much louder than the hum's low lines is a string, however steady. */
const MAX_OVER_ANCHOR = 3;
/** A line this far below the loudest low one is not worth a measurement of its own. */
const UNMEASURED_RATIO = 0.3;
const MAX_OVER_LEVEL_BEFORE = 3;
/** How far the mains moves while a note rings. */
const MAINS_WANDER = 0.0005;
/** Leakage moves a peak in a short window by up to this part of a bin. */
const SLACK_BINS = 0.02;

/** Tells mains hum from strings: it lies on multiples of 50 or 60 Hz, and it does not die away. */
export class Hum {
  /** The hum as it was last seen uncovered. */
  lines: Peak[] = [];

  /** The peaks that are not hum. `levelBefore` is the RMS before the pluck. */
  reject(peaks: readonly Peak[], segment: Segment, levelBefore: number): Peak[] {
    const seconds = secondsOf(segment);
    // What came with the pluck, among other partials, is a string that a beat holds steady for a while.
    const couldBeHum = (family: Peak[]): boolean =>
      strongestOf(family) < MAX_OVER_LEVEL_BEFORE * levelBefore ||
      strongestOf(peaks.filter((peak) => !family.includes(peak))) < UNMEASURED_RATIO * strongestOf(family);
    const found = MAINS_HZ.map((mainsHz) => familyOf(peaks, segment, mainsHz))
      .filter(couldBeHum)
      .flat();
    const rest = peaks.filter((peak) => !found.includes(peak));
    if (seconds >= LEARNING_SECONDS && strongestOf(rest) <= strongestOf(found)) this.lines = found;
    return rest.filter((peak) => {
      const line = peakNear(this.lines, peak.hz, slackHz(peak, seconds) + MAINS_WANDER * peak.hz);
      return !line || peak.amplitude > COVERED_RATIO * line.amplitude;
    });
  }
}

/** How far noise and leakage may have moved a peak. */
function slackHz(peak: Peak, seconds: number): number {
  return STANDARD_ERRORS * errorHzOf(peak, seconds) + SLACK_BINS / seconds;
}

function isSteady(peak: Peak, segment: Segment): boolean {
  const decayError = 2 * Math.PI * errorHzOf(peak, secondsOf(segment));
  return Math.abs(measurePartial(segment, peak.hz, 1).decay) < STEADY_DECAY + STANDARD_ERRORS * decayError;
}

function familyOf(peaks: readonly Peak[], segment: Segment, nominalHz: number): Peak[] {
  const seconds = secondsOf(segment);
  const lineAt = (harmonic: number, drift: number): Peak | undefined =>
    peaks.find(
      (peak) =>
        Math.abs(peak.hz - harmonic * nominalHz) < drift * peak.hz + slackHz(peak, seconds) &&
        isSteady(peak, segment),
    );
  const odd = [lineAt(3, MAINS_DRIFT), lineAt(5, MAINS_DRIFT)];
  const lowest = [lineAt(1, MAINS_DRIFT), lineAt(2, BUZZ_DRIFT)].filter((line) => line !== undefined);
  if (lowest.length === 0 && odd.includes(undefined)) return [];
  const anchor = loudestOf([...lowest, ...odd.filter((line) => line !== undefined)]);
  const mainsHz = anchor.hz / Math.round(anchor.hz / nominalHz);
  // Hum has nothing between its lines. A steady line there makes these the even partials of a lower note.
  const between = lineAt(1.5, MAINS_DRIFT);
  if (between && between.amplitude > UNMEASURED_RATIO * anchor.amplitude) return [];
  const doubt = slackHz(anchor, seconds) / anchor.hz;
  return peaks.filter(
    (peak) =>
      peak.amplitude < MAX_OVER_ANCHOR * anchor.amplitude &&
      Math.abs(peak.hz - Math.round(peak.hz / mainsHz) * mainsHz) <
        doubt * peak.hz + slackHz(peak, seconds) &&
      (peak.amplitude < UNMEASURED_RATIO * anchor.amplitude || isSteady(peak, segment)),
  );
}
