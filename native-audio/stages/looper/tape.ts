// A loop and all that is known of it, in shared memory, so that it outlives a stream and a worker.
import { MAX_LOOP_SECONDS } from '../../../shared/features/looper';
import { sharedDoubles, sharedFloats, sharedInts } from '../shared-arrays';

export const PHASE = { empty: 0, recording: 1, playing: 2, overdubbing: 3, stopped: 4 } as const;

export const ACTION = {
  record: 0,
  play: 1,
  overdub: 2,
  stop: 3,
  undo: 4,
  redo: 5,
  clear: 6,
  /** Drops the overdub under way, and leaves undo and redo as they were before it. */
  abandon: 7,
  halfSpeed: 8,
  fullSpeed: 9,
  reverse: 10,
  forward: 11,
} as const;

/** Indices into `Tape.cells`. The host writes the first three, and the audio thread the rest. */
export const CELL = {
  actionsSent: 0,
  roundTripFrames: 1,
  /** 0 unless a new loop is to be a whole number of bars. */
  barFrames: 2,
  actionsDone: 3,
  phase: 4,
  /** While recording, the frames so far. A cleared loop keeps its length, so that undo can bring it back. */
  lengthFrames: 5,
  /** While recording, the length that the loop will have once it is known, and the phase that will follow. */
  closingFrames: 6,
  closingPhase: 7,
  /** The frame that goes with the moment at which recording began. */
  originFrame: 8,
  positionFrame: 9,
  halfSpeed: 10,
  reverse: 11,
  pageCount: 12,
  copyCount: 13,
  versionCount: 14,
  versionIndex: 15,
  /** The version that the overdub under way writes to. */
  draft: 16,
} as const;

export const QUEUE_LENGTH = 64;
const PAGE_BITS = 11;
const PAGE_FRAMES = 1 << PAGE_BITS;
/** The longest loop has room for itself, one step of undo and an overdub; shorter ones have more steps. */
const MIN_COPIES = 3;
const MAX_COPIES = 10;

export interface TapeMemory {
  sampleRateHz: number;
  /** Left and right in turn. The system gives it real memory only as it is used. */
  samples: Float32Array;
  /** For each version, which copy of each page it plays. */
  pageTables: Uint8Array;
  /** The versions that undo and redo step through, oldest first. */
  history: Int32Array;
  cells: Int32Array;
  actions: Int32Array;
  gain: Float64Array;
}

export function createTapeMemory(sampleRateHz: number, seconds = MAX_LOOP_SECONDS): TapeMemory {
  const pages = Math.ceil((seconds * sampleRateHz) / PAGE_FRAMES) + 1;
  return {
    sampleRateHz,
    samples: sharedFloats(2 * MIN_COPIES * pages * PAGE_FRAMES),
    pageTables: new Uint8Array(new SharedArrayBuffer(MAX_COPIES * pages)),
    history: sharedInts(MAX_COPIES),
    cells: sharedInts(Object.keys(CELL).length),
    actions: sharedInts(QUEUE_LENGTH),
    gain: sharedDoubles(1).fill(1),
  };
}

/**
 * Each overdub makes a new version of the loop, which shares the pages that it does not touch with the one
 * before. So no action has to copy or clear a whole loop.
 */
export class Tape {
  readonly samples: Float32Array;
  readonly cells: Int32Array;
  readonly maxFrames: number;
  private readonly pageTables: Uint8Array;
  private readonly history: Int32Array;
  private readonly maxPages: number;

  constructor(readonly memory: TapeMemory) {
    this.samples = memory.samples;
    this.cells = memory.cells;
    this.pageTables = memory.pageTables;
    this.history = memory.history;
    this.maxPages = (memory.pageTables.length / MAX_COPIES) | 0;
    this.maxFrames = (this.maxPages - 1) * PAGE_FRAMES;
  }

  /** The version without any overdub that is under way. */
  get version(): number {
    return this.history[this.cells[CELL.versionIndex]];
  }

  /** Where a frame's left sample is in `samples`. */
  locate(version: number, frame: number): number {
    const copy = this.pageTables[version * this.maxPages + (frame >> PAGE_BITS)];
    return 2 * (copy * this.cells[CELL.pageCount] * PAGE_FRAMES + frame);
  }

  /** As `locate` in the draft, which first gets its own copy of the page. */
  locateToWrite(frame: number): number {
    const { pageTables, maxPages } = this;
    const draft = this.cells[CELL.draft];
    const page = frame >> PAGE_BITS;
    if (pageTables[draft * maxPages + page] === pageTables[this.version * maxPages + page])
      this.copyPage(page);
    return this.locate(draft, frame);
  }

  /** Makes the start of `samples` a loop with no history. */
  close(lengthFrames: number): void {
    const { cells } = this;
    const pageCount = (lengthFrames + PAGE_FRAMES - 1) >> PAGE_BITS;
    cells[CELL.pageCount] = pageCount;
    cells[CELL.copyCount] = Math.min(MAX_COPIES, (MIN_COPIES * this.maxPages) / pageCount);
    cells[CELL.lengthFrames] = lengthFrames;
    cells[CELL.versionCount] = 1;
    cells[CELL.versionIndex] = this.history[0] = 0;
    this.pageTables.fill(0, 0, pageCount);
  }

  openDraft(): void {
    const { cells, maxPages } = this;
    let taken = 0;
    for (let index = 0; index < cells[CELL.versionCount]; index++) taken |= 1 << this.history[index];
    const draft = (cells[CELL.draft] = lowestClearBit(taken));
    const from = this.version * maxPages;
    this.pageTables.copyWithin(draft * maxPages, from, from + cells[CELL.pageCount]);
  }

  /** The draft takes the place of anything undone. The oldest version goes if the next draft needs its room. */
  keepDraft(): void {
    const { cells, history } = this;
    let index = cells[CELL.versionIndex] + 1;
    if (index === cells[CELL.copyCount] - 1) {
      history.copyWithin(0, 1);
      index--;
    }
    history[index] = cells[CELL.draft];
    cells[CELL.versionIndex] = index;
    cells[CELL.versionCount] = index + 1;
  }

  private copyPage(page: number): void {
    const { cells, pageTables, maxPages, samples } = this;
    let taken = 0;
    for (let index = 0; index < cells[CELL.versionCount]; index++)
      taken |= 1 << pageTables[this.history[index] * maxPages + page];
    const copy = lowestClearBit(taken);
    const from = this.locate(this.version, page * PAGE_FRAMES);
    const to = 2 * PAGE_FRAMES * (copy * cells[CELL.pageCount] + page);
    for (let i = 0; i < 2 * PAGE_FRAMES; i++) samples[to + i] = samples[from + i];
    pageTables[cells[CELL.draft] * maxPages + page] = copy;
  }
}

function lowestClearBit(bits: number): number {
  return 31 - Math.clz32(~bits & (bits + 1));
}
