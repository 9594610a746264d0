// The tuner on recorded and synthetic strings, with aubio beside it where it is installed.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { TUNINGS } from '../../shared/tunings';
import { hasCorpus } from '../support/corpus';
import * as measures from '../tuner/measures';
import { errorCents, median, quantile, recordings, shareWithin } from '../tuner/scoring';

const percent = (share: number, digits = 0) => `${(100 * share).toFixed(digits)}%`;
const cents = (error: number) => (Number.isFinite(error) ? error.toFixed(2) : 'miss');
const slowest = (takes: { delay: number }[]) => {
  const delay = Math.max(...takes.map((take) => take.delay));
  return Number.isFinite(delay) ? `${Math.round(1000 * delay)} ms` : 'never';
};
const count = <T>(items: T[], holds: (item: T) => boolean) =>
  `${items.filter(holds).length} of ${items.length}`;
const row = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);

function heading(...cells: string[]) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}

function noteRow(name: string, errors: number[], delay = '') {
  const spread = [median(errors), quantile(errors, 0.9)].map(cents);
  row(
    name,
    count(errors, (error) => error < 50),
    ...spread,
    percent(shareWithin(errors, 0.5)),
    delay,
  );
}

function strumRow(name: string, strums: { errors: number[]; delay: number }[], byString = true) {
  const errors = strums.flatMap((strum) => strum.errors);
  const top = [4, 5].map((string) =>
    byString ? cents(median(strums.map((strum) => strum.errors[string]))) : '',
  );
  const shown = count(strums, ({ delay }) => delay <= 0.7);
  row(name, cents(median(errors)), percent(shareWithin(errors, 1)), ...top, shown, slowest(strums));
}

/** aubio's window is short, so its readings from 1.5 s are taken: they cover the second that the truth does. */
function aubioRows(notes: ReturnType<typeof recordings>['notes']) {
  for (const method of ['yin', 'mcomb']) {
    const runs = notes.map(({ path }) =>
      spawnSync('aubiopitch', ['-i', path, '-p', method, '-B', '8192', '-H', '1024', '-s', '-90']),
    );
    if (runs.some(({ status }) => status !== 0))
      return row(`aubio ${method}`, 'not installed', '', '', '', '');
    const errors = runs.map(({ stdout }, at) => {
      const readings = String(stdout)
        .trim()
        .split('\n')
        .map((line) => line.split(/\s+/).map(Number));
      const scored = readings.filter(([time, hz]) => hz > 0 && time >= 1.5 && time <= 2.25);
      return errorCents(
        scored.map(([, hz]) => hz),
        notes[at].truthHz[0],
      );
    });
    noteRow(`Recorded, aubio ${method}, window 8192`, errors);
  }
}

if (!hasCorpus) throw new Error('This benchmark needs the corpus. Set TONEBENCH_CORPUS.');
const SETTINGS = ['pickup', 'noisy', 'microphone'] as const;
const recorded = recordings();
const { notes, strums } = measures.corpusScores();
const errorsOf = (takes: { error: number }[]) => takes.map(({ error }) => error);

console.log(`${cpus()[0].model}, Node ${process.version}. Errors are in cents.`);
heading('Notes', 'Right note and octave', 'Median', '90th percentile', 'Within 0.5', 'Slowest to appear');
const [guitar, bass] = [false, true].map((wanted) => notes.filter((note) => note.bass === wanted));
noteRow('Recorded', errorsOf(notes), `${slowest(guitar)} guitar, ${slowest(bass)} bass`);
aubioRows(recorded.notes);
for (const setting of SETTINGS) {
  const takes = measures.syntheticNotes(setting, setting === 'microphone' ? 40 : 23, 1, 20_000);
  noteRow(`Synthetic, ${setting}`, errorsOf(takes), slowest(takes));
}

heading('Strums', 'Median', 'Within 1', 'B median', 'High E median', 'All shown in 700 ms', 'Slowest');
for (const tuning of new Set(strums.map((strum) => strum.tuning))) {
  strumRow(
    `Recorded, ${tuning}`,
    strums.filter((strum) => strum.tuning === tuning),
    tuning === 'standard',
  );
}
for (const setting of SETTINGS)
  strumRow(`Synthetic, standard, ${setting}`, measures.syntheticStrums(setting, 24, 21_000));
const everyTuning = SETTINGS.flatMap((setting, at) => measures.everyTuning(setting, 22_000 + 100 * at));
strumRow('Synthetic, every tuning', everyTuning, false);

heading('Check', 'Result');
const isRecognised = ({ recognised, tuning }: { recognised?: string; tuning: string }) =>
  recognised === tuning;
row(
  '`auto` names the tuning, recorded',
  count(
    strums.filter((_, at) => recorded.strums[at].capo === 0),
    isRecognised,
  ),
);
row('`auto` names the tuning, synthetic', count(everyTuning, isRecognised));
const muted = SETTINGS.flatMap((setting, at) => measures.mutedStrums(setting, 12, 23_000 + 100 * at));
row(
  'A muted string is not heard, synthetic',
  count(muted, ({ ghosts }) => ghosts === 0),
);
for (const rateHz of [44_100, 48_000, 96_000]) {
  row(
    `Steady tones at ${rateHz} Hz, worst reading`,
    Math.max(...measures.steadyToneErrors(rateHz)).toFixed(4),
  );
}
row('Sounds without pitch that gave a reading', measures.falseReadings().length);
const leastLoad = (...args: Parameters<typeof measures.loadOf>) =>
  percent(Math.min(measures.loadOf(...args), measures.loadOf(...args)), 1);
row('Share of one core: notes', leastLoad(recorded.notes, {}));
row('Share of one core: strums under `auto`', leastLoad(recorded.strums, { tunings: TUNINGS }));
