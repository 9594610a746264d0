import type { Command } from 'commander';
import { readdir, readFile } from 'node:fs/promises';
import { parse } from 'node:path';
import { EFFECTS } from '../../../native-audio/effects/registry';
import { installedPath } from '../../../native-audio/install-paths';
import { UserError } from '../../../shared/errors';
import { slugOf } from '../../../shared/names';
import { writeAtomically } from '../../host/storage/atomic-write';
import { dataFolderOf } from '../options';

const MAX_NAME_CHARACTERS = 40;

export function addNewEffectCommand(program: Command): void {
  program
    .command('new-effect')
    .description('Write a working effect of your own into the data folder.')
    .argument('<name>', 'its name on the pedal; "My Fuzz" gets the id my-fuzz')
    .action(async (name: string, _options: unknown, command: Command) => {
      const id = slugOf(name);
      if (id === '' || name.length > MAX_NAME_CHARACTERS || /[\p{Cc}/\\]/u.test(name)) {
        throw new UserError(
          `An effect's name needs a letter or a digit, no slash, and at most ${MAX_NAME_CHARACTERS} characters.`,
        );
      }
      if (EFFECTS.some((effect) => effect.id === id))
        throw new UserError(`"${id}" is a built-in effect. Choose another name.`);
      const data = dataFolderOf(command);
      const taken = (await readdir(data.path('effects')).catch(() => [])).find(
        (file) => slugOf(parse(file).name) === id,
      );
      if (taken)
        throw new UserError(
          `${data.path('effects', taken)} exists already. Edit it, or choose another name.`,
        );
      const template = await readFile(installedPath('resources/new-effect.ts.txt'), 'utf8');
      const path = data.path('effects', `${id}.ts`);
      await writeAtomically(
        path,
        template.replace("'NAME'", () => JSON.stringify(name.trim())),
      );
      console.log(path);
    });
}
