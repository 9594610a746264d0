import { MIX_CONTROLS, type Board, type MixControlId } from '../../shared/board';
import { isChoiceControl, type EffectInfo } from '../../shared/controls';
import { resolveValues } from '../../shared/tempo';

const MIX_IDS = Object.keys(MIX_CONTROLS) as MixControlId[];
/** Where each mix control stands in the table. */
export const MIX_INDEX = Object.fromEntries(MIX_IDS.map((id, index) => [id, index])) as Record<
  MixControlId,
  number
>;
const HEADER_BYTES = 8;

function rowLength(effect: EffectInfo): number {
  return 1 + Object.keys(effect.params).length;
}

/**
 * A chain's knobs in shared memory: the mix, then for each pedal its footswitch and its controls.
 * Unlike a queue it cannot overflow, the last value wins, and a snapshot arrives in one block.
 */
export class ControlTable {
  readonly cells: Float64Array;
  /** Where each pedal's row starts. */
  readonly rows: number[] = [];
  /** Odd while the host is writing. */
  private readonly revision: Int32Array;
  private seenRevision = 0;

  static byteLength(effects: readonly EffectInfo[]): number {
    return HEADER_BYTES + 8 * effects.reduce((sum, effect) => sum + rowLength(effect), MIX_IDS.length);
  }

  constructor(
    memory: WebAssembly.Memory,
    byteOffset: number,
    private readonly pedals: readonly { id: string; effect: EffectInfo }[],
  ) {
    let length = MIX_IDS.length;
    for (const { effect } of pedals) {
      this.rows.push(length);
      length += rowLength(effect);
    }
    this.revision = new Int32Array(memory.buffer, byteOffset, 1);
    this.cells = new Float64Array(memory.buffer, byteOffset + HEADER_BYTES, length);
  }

  /** Pedals are matched by id and effect; one that the board lacks keeps its values. */
  write(board: Board, tempoBpm: number): void {
    const cells = this.cells.slice();
    for (const id of MIX_IDS) cells[MIX_INDEX[id]] = board.mix[id];
    this.pedals.forEach(({ id, effect }, index) => {
      const pedal = board.pedals.find((candidate) => candidate.id === id && candidate.effect === effect.id);
      if (!pedal) return;
      const values = resolveValues(effect, pedal.values, tempoBpm);
      let cell = this.rows[index];
      cells[cell++] = pedal.on ? 1 : 0;
      for (const [controlId, control] of Object.entries(effect.params)) {
        const value = values[controlId];
        if (isChoiceControl(control)) cells[cell] = Math.max(0, control.choices.indexOf(String(value)));
        else if (typeof value === 'number') cells[cell] = value;
        cell++;
      }
    });
    Atomics.add(this.revision, 0, 1);
    this.cells.set(cells);
    Atomics.add(this.revision, 0, 1);
  }

  /** True once after each finished write. */
  takeChange(): boolean {
    const revision = Atomics.load(this.revision, 0);
    if (revision === this.seenRevision || revision % 2 !== 0) return false;
    this.seenRevision = revision;
    return true;
  }
}
