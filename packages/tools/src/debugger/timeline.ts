import type { Cpu } from '@cpu65/core';
import type { IoJournal, IoMark } from './io-journal.js';

/** A step back replays up to twice this many cycles. */
const CHECKPOINT_INTERVAL = 100_000;

/** What a timeline moves through time. */
export interface Replayable {
  readonly cpu: Cpu;
  readonly io: IoJournal;
  checkpoint(): () => void;
  tick(): void;
}

interface Edit {
  readonly cycle: number;
  readonly apply: () => void;
}

/** A checkpoint, and what the user changed between it and the next. */
interface Stretch {
  readonly start: number;
  readonly restore: () => void;
  readonly ioMark: IoMark;
  edits: Edit[];
}

/**
 * Goes back in time by restoring a checkpoint and running forward again. That is exact for every device, because
 * the only things that reach a machine from outside, input and edits, are recorded and replayed.
 */
export class Timeline {
  private readonly stretches: Stretch[] = [];

  /** @param keptCycles - How far back it can always go. */
  constructor(
    private readonly subject: Replayable,
    private readonly keptCycles: number,
  ) {
    this.startStretch();
  }

  /** The first cycle that can be gone back to. */
  get earliest(): number {
    return this.stretches[0]!.start;
  }

  /** Call it before the CPU moves forward. */
  keepUp(): void {
    const { cpu, io } = this.subject;
    if (cpu.cycles - this.stretches.at(-1)!.start < CHECKPOINT_INTERVAL || !cpu.betweenInstructions) return;
    this.startStretch();
    while (this.stretches.length > 1 && this.stretches[1]!.start <= cpu.cycles - this.keptCycles) {
      this.stretches.shift();
    }
    io.forgetBefore(this.stretches[0]!.ioMark);
  }

  /** Makes a change now, and again whenever this cycle is replayed. */
  edit(apply: () => void): void {
    apply();
    this.stretches.at(-1)!.edits.push({ cycle: this.subject.cpu.cycles, apply });
  }

  /** Goes back to a cycle from `earliest` on. Edits made after it are undone for good; those made at it stay. */
  goBackTo(cycle: number): void {
    this.stretches.length = this.stretches.findLastIndex(({ start }) => start <= cycle) + 1;
    const stretch = this.stretches.at(-1)!;
    stretch.edits = stretch.edits.filter((edit) => edit.cycle <= cycle);
    this.replay(stretch, cycle, () => {});
  }

  /**
   * Goes back to the `count`th last cycle after which `find` has a result, and returns that. With too few of
   * them, it goes back to `earliest`.
   */
  goBackToLast<T>(count: number, find: () => T | undefined): T | undefined {
    const { cpu } = this.subject;
    let until = cpu.cycles - 1;
    for (const stretch of this.stretches.toReversed()) {
      if (stretch.start > until) continue;
      const found: [cycle: number, result: T][] = [];
      this.replay(stretch, until, () => {
        const isFirst = cpu.cycles === stretch.start;
        const result = find();
        // A stretch's first moment is also the last of the one before, which alone saw what led up to it.
        if (result !== undefined && (!isFirst || stretch.start === this.earliest))
          found.push([cpu.cycles, result]);
      });
      const wanted = found[found.length - count];
      if (wanted) {
        this.goBackTo(wanted[0]);
        return wanted[1];
      }
      count -= found.length;
      until = stretch.start;
    }
    this.goBackTo(this.earliest);
    return undefined;
  }

  private startStretch(): void {
    const { subject } = this;
    this.stretches.push({
      start: subject.cpu.cycles,
      restore: subject.checkpoint(),
      ioMark: subject.io.mark,
      edits: [],
    });
  }

  private replay({ restore, ioMark, edits }: Stretch, until: number, visit: () => void): void {
    const { subject } = this;
    restore();
    subject.io.returnTo(ioMark);
    for (let next = 0; ; subject.tick()) {
      while (edits[next]?.cycle === subject.cpu.cycles) edits[next++]!.apply();
      visit();
      if (subject.cpu.cycles >= until) return;
    }
  }
}
