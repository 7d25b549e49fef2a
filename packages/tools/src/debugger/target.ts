import type { Cpu } from '@cpu65/core';
import type { BusTap, Machine, ProgramIo } from '../machine.js';
import type { SymbolTable } from '../symbols/symbol-table.js';
import { listenTo, type CycleListener } from '../trace/bus-cycle.js';
import { Breakpoints, type Breakpoint, type WatchHit } from './breakpoints.js';
import { IoJournal } from './io-journal.js';
import { programAddress, Progress } from './progress.js';
import { RecentCycles } from './recent-cycles.js';
import type { Replayable } from './timeline.js';

/** Makes the machine to debug. It must put `tap` on the machine's bus, and give it `io` for input and output. */
export type MachineFactory = (wiring: { readonly tap: BusTap; readonly io: ProgramIo }) => Machine;

/** A breakpoint or watchpoint that has been reached. */
export type Hit =
  | { readonly reason: 'breakpoint'; readonly breakpoint: Breakpoint }
  | ({ readonly reason: 'watchpoint' } & WatchHit);

/** The machine under a debugger, with all that watches its bus. */
export class Target implements Replayable {
  readonly machine: Machine;
  readonly cpu: Cpu;
  readonly io: IoJournal;
  readonly recent = new RecentCycles();
  readonly progress: Progress;
  readonly breakpoints: Breakpoints;
  private watchHit: WatchHit | undefined;
  /** The machine resets its CPU as it is made, before there is anything to follow. */
  private readonly isMade: boolean = false;

  constructor(create: MachineFactory, symbols: SymbolTable, io: ProgramIo | undefined) {
    this.io = new IoJournal(io);
    this.machine = create({ tap: (bus) => listenTo(bus, this.hear), io: this.io });
    this.cpu = this.machine.cpu;
    this.progress = new Progress(this.cpu, this.machine.variant);
    this.breakpoints = new Breakpoints({ machine: this.machine, symbols });
    this.isMade = true;
  }

  step(): void {
    this.cpu.step();
    if (this.cpu.betweenInstructions) this.progress.noteBoundary();
  }

  tick(): void {
    this.cpu.tick();
    if (this.cpu.betweenInstructions) this.progress.noteBoundary();
  }

  /** The first watchpoint hit since the last call, or else a breakpoint on the instruction that is about to run. */
  takeHit(): Hit | undefined {
    const { cpu, progress, watchHit } = this;
    this.watchHit = undefined;
    if (watchHit) return { reason: 'watchpoint', ...watchHit };
    if (!cpu.betweenInstructions || cpu.status !== 'running' || cpu.interruptPending) return undefined;
    const address = programAddress(cpu);
    const breakpoint = this.breakpoints.breakpointAt(
      address,
      progress.flow === 'repeat' && progress.address === address,
    );
    return breakpoint && { reason: 'breakpoint', breakpoint };
  }

  forgetHit(): void {
    this.watchHit = undefined;
  }

  checkpoint(): () => void {
    const restorers = [this.machine.checkpoint(), this.recent.checkpoint(), this.progress.checkpoint()];
    return () => {
      for (const restore of restorers) restore();
      this.forgetHit();
    };
  }

  private readonly hear: CycleListener = (kind, address, data, signals) => {
    this.recent.add(kind, address, data, signals);
    if (!this.isMade) return;
    this.progress.noteCycle(address, data, signals);
    if (this.watchHit) return;
    const hit = this.breakpoints.watchHit(kind, address, data, signals);
    if (hit) this.watchHit = { ...hit, instruction: this.progress.address };
  };
}
