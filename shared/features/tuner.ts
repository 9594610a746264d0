import { z } from 'zod';
import { messageOf } from '../errors';
import { A4_HZ, NOTE_NAMINGS } from '../notes';
import { TOLERANCE_CENTS, TUNER_MODES, type TunerDisplay } from '../tuner';
import { MAX_CAPO_FRET, OPEN_STRING_NOTE, parseStrings, TUNINGS, type Tuning } from '../tunings';
import { idField, nameField, switchField } from './fields';

export const MAX_OWN_TUNINGS = 50;

/** Notes from the thickest string, as in "D2 A2 D3 G3 B3 E4". */
const stringsField = z
  .string()
  .max(100)
  .superRefine((text, context) => {
    try {
      parseStrings(text);
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error).replace(/\.$/, '') });
    }
  });
const ownTuningSchema = z.object({ name: nameField, strings: stringsField });

const choicesSchema = z.object({
  a4Hz: z.number().min(A4_HZ.min).max(A4_HZ.max),
  /** A built-in tuning's id, the name of one of the player's own, or `auto`. */
  tuning: idField,
  capo: z.int().min(0).max(MAX_CAPO_FRET),
  toleranceCents: z.number().min(TOLERANCE_CENTS.min).max(TOLERANCE_CENTS.max),
  naming: z.enum(NOTE_NAMINGS),
  mode: z.enum(TUNER_MODES),
  /** Silences the guitar while the tuner is open. */
  mute: z.boolean(),
});
export type TunerChoices = z.infer<typeof choicesSchema>;

export const tunerSettingsSchema = choicesSchema.extend({
  ownTunings: z.array(ownTuningSchema).max(MAX_OWN_TUNINGS),
});
export type TunerSettings = z.infer<typeof tunerSettingsSchema>;

export const DEFAULT_TUNER_SETTINGS: TunerSettings = {
  a4Hz: A4_HZ.default,
  tuning: TUNINGS[0].id,
  capo: 0,
  toleranceCents: TOLERANCE_CENTS.default,
  naming: 'letters',
  mode: 'auto',
  mute: true,
  ownTunings: [],
};

/** The built-in tunings, and then the player's own, whose ids are their names. */
export function allTunings({ ownTunings }: Pick<TunerSettings, 'ownTunings'>): Tuning[] {
  return [
    ...TUNINGS,
    ...ownTunings.map(({ name, strings }) => ({ id: name, name, notes: parseStrings(strings) })),
  ];
}

export const tunerCommands = {
  'tuner.open': z.object({ on: switchField }),
  'tuner.set': choicesSchema.partial(),
  /** Stores a tuning of the player's own and chooses it. `replaces` names one to change or rename. */
  'tuner.saveTuning': ownTuningSchema.extend({ replaces: idField.optional() }),
  'tuner.deleteTuning': z.object({ name: idField }),
  /** Plays a reference tone until the tuner closes. `note` is a MIDI number, and null stops it. */
  'tuner.tone': z.object({
    note: z
      .int()
      .min(OPEN_STRING_NOTE.min)
      .max(OPEN_STRING_NOTE.max + MAX_CAPO_FRET)
      .nullable(),
  }),
};

export interface TunerState {
  open: boolean;
  settings: TunerSettings;
  toneNote: number | null;
  /** Under `auto`, the id of the tuning that was last strummed. */
  recognised: string | null;
}

export interface TunerFeed {
  /** Seconds of input since the tuner was opened. */
  time: number;
  /** The strobe's phase starts anew with each pluck. */
  pluckTime: number;
  display: TunerDisplay;
}

export interface TunerProtocol {
  state: { tuner: TunerState };
  feeds: { tuner: TunerFeed };
}
