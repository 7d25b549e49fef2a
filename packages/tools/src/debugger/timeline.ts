import { Cpu65Error, type Cpu } from '@cpu65/core';
import type { IoJournal, IoMark } from './io-journal.js';

/** A step back replays up to twice this many cycles. */
export const CHECKPOINT_INTERVAL = 100_000;

/** What a timeline moves through time. */
export interface Replayable {
  readonly cpu: Cpu;
  readonly io: IoJournal;
  checkpoint(): () => void;
  tick(): void;
}

/** Cycles that a host ran. It may have done things between its runs that a replay lacks. */
export interface HostRun {
  /** Whether a replay has come to the state that the host did. */
  isMatched(): boolean;
  /** Runs about this many cycles at full speed. */
  skip(cycles: number): void;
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
  /** Whether the checkpoint may hold changes that no replay would make. */
  readonly isNeeded: boolean;
  edits: Edit[];
  /** Set until a replay has been seen to match. */
  hostRun?: HostRun;
}

/**
 * Goes back in time by restoring a checkpoint and running forward again. That is exact for every device, because
 * the only things that reach a machine from outside, input and edits, are recorded and replayed.
 */
export class Timeline {
  private stretches: Stretch[] = [];

  /** @param keptCycles - How far back it can always go. */
  constructor(
    private readonly subject: Replayable,
    private readonly keptCycles: number,
  ) {
    this.startStretch(true);
  }

  /** The first cycle that can be gone back to. */
  get earliest(): number {
    return this.stretches[0]!.start;
  }

  /** Call it before the CPU moves forward. */
  keepUp(): void {
    const { cpu } = this.subject;
    if (cpu.cycles - this.latest.start < CHECKPOINT_INTERVAL || !cpu.betweenInstructions) return;
    this.startStretch(false);
  }

  /** Takes up the state that a host has left. `hostRun` is for the cycles that it ran, if it ran any. */
  catchUp(hostRun: HostRun | undefined): void {
    if (this.subject.cpu.cycles === this.latest.start) this.stretches.pop();
    else this.latest.hostRun = hostRun;
    this.startStretch(true);
  }

  /** Starts the history anew, as after a host has loaded another state. */
  forget(): void {
    this.stretches = [];
    this.startStretch(true);
  }

  /** Makes a change now, and again whenever this cycle is replayed. */
  edit(apply: () => void): void {
    apply();
    this.latest.edits.push({ cycle: this.subject.cpu.cycles, apply });
  }

  /** Goes back to a cycle, or to `earliest`. Edits made after it are undone for good; those made at it stay. */
  goBackTo(cycle: number): void {
    const stretch = this.stretchAt(cycle, this.present()) ?? this.stretches[0]!;
    this.stretches.length = this.stretches.indexOf(stretch) + 1;
    this.relive(Math.max(cycle, stretch.start));
  }

  /**
   * Goes back to the `count`th last cycle after which `find` has a result, and returns that. With too few of
   * them, it goes back to `earliest`.
   */
  goBackToLast<T>(count: number, find: () => T | undefined): T | undefined {
    const { cpu } = this.subject;
    const present = this.present();
    let until = cpu.cycles - 1;
    for (
      let stretch = this.stretchAt(until, present);
      stretch;
      stretch = this.stretchAt(until - 1, present)
    ) {
      const { start } = stretch;
      const found: [cycle: number, result: T][] = [];
      this.replay(stretch, until, () => {
        const result = find();
        // A stretch's first moment is also the last of the one before, which alone saw what led up to it.
        if (result !== undefined && (cpu.cycles !== start || start === this.earliest))
          found.push([cpu.cycles, result]);
      });
      const wanted = found[found.length - count];
      if (wanted) {
        this.goBackTo(wanted[0]);
        return wanted[1];
      }
      count -= found.length;
      until = start;
    }
    this.goBackTo(-Infinity);
    return undefined;
  }

  private get latest(): Stretch {
    return this.stretches.at(-1)!;
  }

  private startStretch(isNeeded: boolean): void {
    const { subject, stretches } = this;
    const now = subject.cpu.cycles;
    stretches.push({
      start: now,
      restore: subject.checkpoint(),
      ioMark: subject.io.mark,
      isNeeded,
      edits: [],
    });
    while (stretches.length > 1 && stretches[1]!.start <= now - this.keptCycles) stretches.shift();
    subject.io.forgetBefore(stretches[0]!.ioMark);
    if (!isNeeded) this.thin();
  }

  /**
   * A checkpoint can hold megabytes, so stretches are joined until none is much shorter than its distance from now.
   * That leaves about a dozen, and going back still costs in proportion to how far it goes.
   */
  private thin(): void {
    const { stretches } = this;
    for (let i = stretches.length - 2; i > 0; i--) {
      const [before, middle, after] = [stretches[i - 1]!, stretches[i]!, stretches[i + 1]!];
      if (middle.isNeeded || middle.hostRun || after.start - before.start > this.latest.start - after.start)
        continue;
      before.edits = [...before.edits, ...middle.edits];
      stretches.splice(i, 1);
    }
  }

  /** A way to return to this moment, if a replay might fail. */
  private present(): (() => void) | undefined {
    return this.stretches.some(({ hostRun }) => hostRun) ? this.subject.checkpoint() : undefined;
  }

  /** The stretch that holds a cycle, once it is known to replay exactly. */
  private stretchAt(cycle: number, returnToPresent: (() => void) | undefined): Stretch | undefined {
    const index = this.stretches.findLastIndex(({ start }) => start <= cycle);
    const hostRun = this.stretches[index]?.hostRun;
    if (!hostRun) return this.stretches[index];
    const later = this.stretches.splice(index + 1);
    const { start } = later[0]!;
    this.relive(start, hostRun);
    if (hostRun.isMatched()) {
      this.stretches = [...this.stretches.filter((stretch) => stretch.start < start), ...later];
      return this.stretchAt(cycle, returnToPresent);
    }
    this.stretches = later;
    returnToPresent?.();
    throw new Cpu65Error(
      `cannot go back before cycle ${start}: running there again gave another result. Have checkpoint() save ` +
        'all that the program can see, and call remember() after each change that the host makes between runs',
    );
  }

  /** Runs the latest stretch again as far as `until`, with checkpoints on the way as if for the first time. */
  private relive(until: number, hostRun?: HostRun): void {
    const { subject, latest } = this;
    const { edits } = latest;
    [latest.edits, latest.hostRun] = [[], undefined];
    this.restore(latest);
    for (let next = 0; ; subject.tick()) {
      while (edits[next]?.cycle === subject.cpu.cycles) this.edit(edits[next++]!.apply);
      if (subject.cpu.cycles >= until) return;
      const unkept = until - this.keptCycles - subject.cpu.cycles;
      if (hostRun && next === edits.length && unkept > 2 * CHECKPOINT_INTERVAL) {
        hostRun.skip(unkept - CHECKPOINT_INTERVAL);
        this.forget();
      }
      this.keepUp();
    }
  }

  /** Runs a stretch again as far as `until`, and leaves the history as it is. */
  private replay(stretch: Stretch, until: number, visit: () => void): void {
    const { subject } = this;
    this.restore(stretch);
    for (let next = 0; ; subject.tick()) {
      while (stretch.edits[next]?.cycle === subject.cpu.cycles) stretch.edits[next++]!.apply();
      visit();
      if (subject.cpu.cycles >= until) return;
    }
  }

  private restore({ restore, ioMark }: Stretch): void {
    restore();
    this.subject.io.returnTo(ioMark);
  }
}
