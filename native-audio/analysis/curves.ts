// Output against input for what is not linear, found by playing tones through it.
import { UserError } from '../../shared/errors';
import type { Curve } from '../../shared/response';
import { dbToGain, gainToDb } from '../../shared/units';
import type { OfflineRig } from '../engine/offline';

const TRACE_TONE_HZ = 100;
const TRACE_SETTLING_CYCLES = 20;
/** A trace is one curve while its two ways are, on average, within this part of its height. */
const THIN_LOOP = 0.03;
const PEAK_TONE_HZ = 500;
const PEAK_SETTLING_CYCLES = 12;
/** Closer together near zero, where drives bend. */
const PEAK_LEVELS = Array.from({ length: 32 }, (_, step) => ((step + 1) / 32) ** 3);
const LEVEL_TONE_HZ = 1000;
const LEVEL_STEP_SECONDS = 0.06;
const LEVELS_DB = Array.from({ length: 41 }, (_, step) => 2 * step - 80);

/** Processes in place. */
export function run(rig: OfflineRig, samples: Float32Array): Float32Array {
  rig.process(samples, samples.slice(), 0, samples.length);
  if (rig.faults.length > 0)
    throw new UserError(`${rig.faults.join('; ')}. Change that pedal's settings, or remove it.`);
  return samples;
}

export function peakOf(samples: Float32Array | Float64Array): number {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
  return peak;
}

/** One cycle of a slow tone, sample against sample, if the way up and the way down agree. */
function tracedCurve(rig: OfflineRig, sampleRateHz: number): Curve | undefined {
  const half = Math.round(sampleRateHz / TRACE_TONE_HZ / 2);
  const inputAt = (frame: number): number => -Math.cos((Math.PI * frame) / half);
  const trough = 2 * half * TRACE_SETTLING_CYCLES + rig.latencyFrames;
  const samples = run(
    rig,
    new Float32Array(trough + half + 1).map((_, frame) => inputAt(frame)),
  );
  const frames = Array.from({ length: half + 1 }, (_, frame) => frame);
  const output = frames.map((frame) => (samples[trough + frame] + samples[trough - frame]) / 2);
  const meanGap =
    frames.reduce((sum, frame) => sum + Math.abs(samples[trough + frame] - samples[trough - frame]), 0) /
    half;
  const isThin = meanGap <= THIN_LOOP * (Math.max(...output) - Math.min(...output));
  return isThin ? { input: frames.map(inputAt), output } : undefined;
}

function peakCurve(rig: OfflineRig, sampleRateHz: number): Curve {
  const cycleFrames = Math.round(sampleRateHz / PEAK_TONE_HZ);
  const tone = new Float32Array(PEAK_SETTLING_CYCLES * cycleFrames).map((_, frame) =>
    Math.sin((2 * Math.PI * frame) / cycleFrames),
  );
  // Lets the trace's tone die away.
  run(rig, new Float32Array(Math.min(rig.tailFrames, sampleRateHz)));
  const cycles = PEAK_LEVELS.map((level) =>
    run(
      rig,
      tone.map((sample) => level * sample),
    ).subarray(-cycleFrames),
  );
  return {
    input: [...PEAK_LEVELS.map((level) => -level).reverse(), ...PEAK_LEVELS],
    output: [
      ...cycles.map((cycle) => Math.min(...cycle)).reverse(),
      ...cycles.map((cycle) => Math.max(...cycle)),
    ],
  };
}

/** A drive with filters in it has no one output for each input. Its curve is then a tone's peaks, out against in. */
export function transferCurveOf(rig: OfflineRig, sampleRateHz: number): Curve {
  return tracedCurve(rig, sampleRateHz) ?? peakCurve(rig, sampleRateHz);
}

/** Each level is held until the output's peak has stopped moving, for two seconds at most. */
export function levelCurveOf(rig: OfflineRig, sampleRateHz: number): Curve {
  const cycleFrames = 4 * Math.round(sampleRateHz / LEVEL_TONE_HZ / 4);
  const frames = cycleFrames * Math.round(LEVEL_STEP_SECONDS * LEVEL_TONE_HZ);
  const tone = new Float32Array(frames).map((_, frame) => Math.sin((2 * Math.PI * frame) / cycleFrames));
  const samples = tone.slice();
  const output = LEVELS_DB.map((levelDb) => {
    const level = dbToGain(levelDb);
    let [db, lastDb] = [Infinity, Number.NaN];
    for (let step = 0; step * LEVEL_STEP_SECONDS < 2 && !(Math.abs(db - lastDb) < 0.05); step++) {
      for (let i = 0; i < frames; i++) samples[i] = level * tone[i];
      [lastDb, db] = [db, gainToDb(peakOf(run(rig, samples).subarray(-cycleFrames)))];
    }
    return db;
  });
  return { input: LEVELS_DB, output };
}
