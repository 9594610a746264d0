import type { State } from '../../../shared/protocol';
import { askName } from '../../kit/ask';
import { upload } from '../../store/api';
import { useHost } from '../../store/host';
import { useToasts } from '../../store/toasts';

/** The loaded preset's bank and number in it. */
export function placeOfPreset({ banks, rig }: State): string {
  for (const bank of banks) {
    const index = bank.presets.findIndex(({ id }) => id === rig.preset);
    if (index >= 0) return `${bank.name} · ${index + 1}`;
  }
  return 'Not saved yet';
}

export async function savePresetAs(bank?: string): Promise<void> {
  const host = useHost();
  await askName('Save as a new preset', host.state.rig.name, (name) =>
    host.request({ type: 'preset.save', name, bank }),
  );
}

export async function savePreset(): Promise<void> {
  const host = useHost();
  if (host.state.rig.preset === null) await savePresetAs();
  else await host.send({ type: 'preset.save' });
}

export async function importPresets(files: File[], bank?: string): Promise<void> {
  const toasts = useToasts();
  for (const file of files) {
    const sending = upload<{ presets: string[] }>('/api/presets/import', file, bank ? { bank } : {});
    const [first] = (await toasts.attempt(sending))?.presets ?? [];
    if (first) toasts.show(`Imported ${file.name}.`);
  }
}
