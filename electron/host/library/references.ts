import type { Board } from '../../../shared/board';
import { isFileControl, type EffectInfo, type FileKind } from '../../../shared/controls';

export interface FileReference {
  kind: FileKind;
  name: string;
}

/** A board with each file that it names replaced. */
export function withFiles(
  board: Board,
  effects: readonly EffectInfo[],
  rename: (file: FileReference) => string,
): Board {
  const pedals = board.pedals.map((pedal) => {
    const values = { ...pedal.values };
    for (const [id, control] of Object.entries(
      effects.find((effect) => effect.id === pedal.effect)?.params ?? {},
    )) {
      if (isFileControl(control) && values[id])
        values[id] = rename({ kind: control.file, name: String(values[id]) });
    }
    return { ...pedal, values };
  });
  return { ...board, pedals };
}

export function filesOf(board: Board, effects: readonly EffectInfo[]): FileReference[] {
  const files: FileReference[] = [];
  withFiles(board, effects, (file) => {
    files.push(file);
    return file.name;
  });
  return files;
}
