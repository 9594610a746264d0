// Cold JavaScript is many times slower than optimised code, and a path that the optimiser has not seen throws
// its work away. So every effect and stage plays a short rehearsal before the stream starts.
import { createBoard, PATHS, type Board, type Path } from '../../shared/board';
import {
  changeOf,
  defaultValues,
  isChoiceControl,
  isNumberControl,
  valueAt,
  type Values,
} from '../../shared/controls';
import { TEMPO_BPM } from '../../shared/tempo';
import { findEffect } from '../../shared/values';
import type { Effect } from '../effects/define';
import { EFFECTS } from '../effects/registry';
import { STAGES } from '../stages/registry';
import type { Heap } from './arena';
import { Chain } from './chain';
import type { ControlTable } from './control-table';
import { Deck } from './deck';
import { LiveEngine, type BlockBuffers } from './live';
import type { Region } from './mail';
import { Panel } from './panel';
import { chainBytes, placeChain, type Preparer, type ReadyPedal } from './plan';
import type { StageDefinition } from './stage';
import { TapRing } from './taps';

const SAMPLE_RATE_HZ = 48_000;
const BLOCK_FRAMES = 64;
/** Long enough for a fade out and in. */
const BLOCKS_PER_SETTING = 24;
/** Long enough for delay lines to wrap, and for a note to start and die away. */
const BLOCKS_PER_PHRASE = 750;
const NOTE_BLOCKS = 400;
const NOTE_HZ = 196;
const KNOB_POSITIONS = [0, 1, 0.3, 0.7];

/** Values that between them visit the ends of every knob and every choice. */
function settingsOf(effect: Effect): Values[] {
  const controls = Object.entries(effect.params).filter(([, control]) => changeOf(control) !== 'rebuild');
  const choiceCounts = controls.map(([, control]) => (isChoiceControl(control) ? control.choices.length : 0));
  return Array.from({ length: Math.max(KNOB_POSITIONS.length, ...choiceCounts) }, (_, turn) => {
    const values: Values = {};
    for (const [id, control] of controls) {
      if (isChoiceControl(control)) values[id] = control.choices[turn % control.choices.length];
      else if (isNumberControl(control))
        values[id] = valueAt(control, KNOB_POSITIONS[turn % KNOB_POSITIONS.length]);
    }
    return values;
  });
}

function boardOf(pedals: readonly ReadyPedal[], on: boolean, values: Values = {}): Board {
  return createBoard(pedals.map(({ id, effect, path }) => ({ id, effect: effect.id, path, on, values })));
}

export class Rehearsal {
  /** Optimised code is dropped once no object of the shapes that it knows is alive. */
  private readonly keptAlive: unknown[] = [];
  private readonly panel = new Panel();
  private readonly deck = new Deck({ started() {}, finished() {}, faulted() {} });
  private readonly engines: LiveEngine[];
  private readonly buffers: BlockBuffers;
  private readonly note = new Float32Array(BLOCKS_PER_PHRASE * BLOCK_FRAMES);
  private blockCount = 0;

  /** The heap is the live one, since calls into a kernel are optimised for its instance. */
  constructor(
    private readonly heap: Heap,
    private readonly region: Region,
    private readonly preparer: Preparer,
  ) {
    const taps = new TapRing();
    this.engines = [false, true].map(
      (stereo) => new LiveEngine(SAMPLE_RATE_HZ, stereo, this.deck, this.panel, taps),
    );
    const [inputLeft, inputRight, outputLeft, outputRight] = Array.from(
      { length: 4 },
      () => new Float32Array(BLOCK_FRAMES),
    );
    this.buffers = { inputLeft, inputRight, outputLeft, outputRight };
    const noteFrames = NOTE_BLOCKS * BLOCK_FRAMES;
    for (let i = 0; i < noteFrames; i++) {
      const phase = (2 * Math.PI * NOTE_HZ * i) / SAMPLE_RATE_HZ;
      this.note[i] = (1 - i / noteFrames) ** 4 * (Math.sin(phase) + 0.5 * Math.sin(2 * phase));
    }
  }

  async run(effectIds: readonly string[]): Promise<void> {
    await this.rehearseEngine();
    for (const effect of EFFECTS.filter(({ id }) => effectIds.includes(id))) {
      const mono = await this.pedalOf(effect.id, 'pre', 1);
      this.rehearseEffect(mono, settingsOf(effect));
      for (const standIn of (await effect.rehearsals?.(this.preparer.preparation(SAMPLE_RATE_HZ, 1))) ?? []) {
        this.rehearseEffect(
          { ...mono, prepared: this.preparer.measure(mono, SAMPLE_RATE_HZ, standIn) },
          settingsOf(effect),
        );
      }
      this.rehearseEffect(await this.pedalOf(effect.id, 'pre', 2), [], BLOCKS_PER_SETTING);
    }
    // Once more, now that its calls have met every kind of effect.
    await this.rehearseEngine();
    this.deck.clear();
    for (const stage of Object.values<StageDefinition<unknown>>(STAGES)) this.rehearseStage(stage);
  }

  private async pedalOf(id: string, path: Path, inputChannels: 1 | 2): Promise<ReadyPedal> {
    const effect = findEffect(id, EFFECTS);
    const plan = { id: `${id} ${path}`, effect, path, values: defaultValues(effect), inputChannels };
    return { ...plan, prepared: await this.preparer.prepare(plan, SAMPLE_RATE_HZ) };
  }

  /** Gains, stereo, parallel paths and their alignment, crossfades, and tails on each path that ring to their end. */
  private async rehearseEngine(): Promise<void> {
    const { byteOffset, bytes } = this.region;
    this.deck.clear();
    for (let turn = 0; turn < 4 * PATHS.length; turn++) {
      const inputChannels = turn % 3 === 0 ? 2 : 1;
      const path = PATHS[turn % PATHS.length];
      const pedals = [await this.pedalOf('fuzz', path, inputChannels)];
      if (turn >= PATHS.length)
        pedals.push(await this.pedalOf('room', path, inputChannels), await this.pedalOf('fuzz', 'post', 2));
      const gain = turn % 4 === 0 ? 1 : turn / 4;
      this.panel.setGains({ input: gain, monitor: gain, output: gain });
      // A quarter is free again once three more chains have started.
      const table = this.cue(pedals, inputChannels, {
        byteOffset: byteOffset + ((turn % 4) * bytes) / 4,
        bytes: bytes / 4,
      });
      for (const on of [true, false, true]) {
        table?.write(boardOf(pedals, on, { size: 0.1 }), TEMPO_BPM.default);
        this.play(2 * BLOCKS_PER_SETTING, this.engines[inputChannels - 1]);
      }
    }
    this.panel.setGains({ input: 1, monitor: 1, output: 1 });
  }

  private rehearseEffect(
    pedal: ReadyPedal,
    settings: Values[],
    lastBlocks: number = BLOCKS_PER_PHRASE,
  ): void {
    const pedals = [pedal];
    const engine = this.engines[pedal.inputChannels - 1];
    this.deck.clear();
    const table = this.cue(pedals, pedal.inputChannels, this.region);
    if (!table) return;
    this.blockCount = 0;
    const boards = [
      ...settings.map((values) => boardOf(pedals, true, values)),
      boardOf(pedals, false),
      boardOf(pedals, true),
    ];
    for (const board of boards) {
      this.play(BLOCKS_PER_SETTING, engine);
      table.write(board, TEMPO_BPM.default);
    }
    this.play(lastBlocks, engine);
  }

  private rehearseStage(definition: StageDefinition<unknown>): void {
    const [engine] = this.engines;
    definition.rehearse((config) => {
      // The real config comes by mail, and an object that is cloned has another shape than its original.
      const stages = [definition.create(structuredClone(config), SAMPLE_RATE_HZ)];
      this.keptAlive.push(stages);
      return (blocks) => {
        engine.stages = stages;
        this.play(blocks);
      };
    }, SAMPLE_RATE_HZ);
  }

  private cue(
    pedals: ReadyPedal[],
    inputChannels: 1 | 2,
    { byteOffset, bytes }: Region,
  ): ControlTable | undefined {
    const { memory } = this.heap;
    if (chainBytes(pedals) > bytes) return undefined;
    new Uint8Array(memory.buffer, byteOffset, chainBytes(pedals)).fill(0);
    const { placed, table } = placeChain(
      pedals,
      { sampleRateHz: SAMPLE_RATE_HZ, inputChannels },
      memory,
      byteOffset,
    );
    table.write(boardOf(pedals, true), TEMPO_BPM.default);
    // A message from the host is a clone, whose objects have shapes of their own.
    const chain = new Chain(
      structuredClone(placed),
      this.heap,
      (pedal) => findEffect(pedal.effect, EFFECTS),
      true,
    );
    this.deck.cue(this.keptAlive.push(chain), chain);
    return table;
  }

  private play(blocks: number, engine: LiveEngine = this.engines[0]): void {
    for (let count = 0; count < blocks; count++) {
      const start = (this.blockCount++ % BLOCKS_PER_PHRASE) * BLOCK_FRAMES;
      this.buffers.inputLeft.set(this.note.subarray(start, start + BLOCK_FRAMES));
      engine.process(this.buffers, BLOCK_FRAMES);
      this.deck.tend();
    }
  }
}
