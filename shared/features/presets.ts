// Banks of presets. `rig.undo` takes back these commands too.
//   GET  /api/presets/export?preset=ID[&bundle=1]   the preset as JSON, or as a zip with its files
//   POST /api/presets/import?name=FILE[&bank=NAME]  the body is such a file; answers { presets: [ID] }
import { z } from 'zod';
import { MAX_DESCRIPTION_CHARACTERS, type Bank } from '../preset';
import { idField, indexField, nameField, noFields } from './fields';

const step = z.union([z.literal(1), z.literal(-1)]);

export const presetCommands = {
  /** `preset` is an id or a name, here and below. */
  'preset.load': z.object({ preset: idField }),
  /** The next or previous preset: through all banks, or round the present one. */
  'preset.step': z.object({ by: step, withinBank: z.boolean().default(false) }),
  /** Saves over the loaded preset. With a `name`, or with none loaded, it saves a new one. */
  'preset.save': z.object({ name: nameField.optional(), bank: nameField.optional() }),
  'preset.rename': z.object({ preset: idField, name: nameField }),
  'preset.describe': z.object({ preset: idField, description: z.string().max(MAX_DESCRIPTION_CHARACTERS) }),
  'preset.duplicate': z.object({ preset: idField }),
  'preset.delete': z.object({ preset: idField }),
  'preset.move': z.object({ preset: idField, bank: nameField, index: indexField }),
  /** Brings back the factory presets as they shipped. One that the player changed is kept as a copy. */
  'preset.restoreFactory': noFields,
  'bank.add': z.object({ name: nameField }),
  'bank.rename': z.object({ bank: nameField, name: nameField }),
  /** Deletes its presets too. */
  'bank.delete': z.object({ bank: nameField }),
  'bank.move': z.object({ bank: nameField, index: indexField }),
  /** Loads the first preset of the next or previous bank. */
  'bank.step': z.object({ by: step }),
};

export interface PresetProtocol {
  state: { banks: Bank[] };
  results: { 'preset.save': { preset: string }; 'preset.duplicate': { preset: string } };
}
