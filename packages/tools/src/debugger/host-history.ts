import type { Hooks } from './hooks.js';
import type { Target } from './target.js';
import type { Timeline } from './timeline.js';

/** The direct page, the stack and the usual variables: what a replay is compared by, besides the registers. */
const COMPARED_BYTES = 0x800;

/** Keeps a timeline in step with a CPU that also runs where the timeline does not see it. */
export class HostHistory {
  /** The CPU's cycles up to which the timeline has what it needs. */
  knownCycle: number;

  constructor(
    private readonly target: Target,
    private readonly timeline: Timeline,
    private readonly hooks: Hooks,
  ) {
    this.knownCycle = target.cpu.cycles;
    timeline.forget();
  }

  /** Takes a checkpoint if the CPU has run unseen, or if the host says that it has changed something. */
  catchUp(hasHostChanged: boolean): void {
    const { timeline, knownCycle } = this;
    const { cycles } = this.target.cpu;
    this.knownCycle = cycles;
    if (!hasHostChanged && cycles === knownCycle) return;
    this.hooks.settle();
    if (cycles < knownCycle) return timeline.forget();
    if (cycles === knownCycle) return timeline.catchUp(undefined);
    // What the host has just changed in memory is no sign of a bad replay.
    const bytes = hasHostChanged || !this.target.stack ? 0 : COMPARED_BYTES;
    const reached = this.digest(bytes);
    timeline.catchUp({ isMatched: () => this.digest(bytes) === reached, skip: (count) => this.skip(count) });
  }

  private skip(cycles: number): void {
    const { hooks, target } = this;
    const { cpu } = target;
    const end = cpu.cycles + cycles;
    while (hooks.isProfiling && cpu.cycles < end) target.step();
    hooks.letGo();
    while (cpu.cycles < end) cpu.run(end - cpu.cycles);
    hooks.follow();
  }

  private digest(bytes: number): string {
    const { machine, cpu } = this.target;
    let hash = 0;
    for (let address = 0; address < bytes; address++)
      hash = (Math.imul(hash, 31) + machine.peek(address)) | 0;
    return JSON.stringify([cpu.getRegisters(), hash]);
  }
}
