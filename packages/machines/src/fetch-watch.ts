import { Signal, type Bus } from '@cpu65/core';
import { canTrap, type Machine } from '@cpu65/tools';

const NOP = 0xea;
const NO_ADDRESS = -1;

/** An interrupt's first cycle is marked as a fetch too, but as a dummy. */
const FETCH_BITS = Signal.Sync | Signal.Dummy;
const FETCH = Signal.Sync;

const DISCONNECTED: Bus = { read: () => NOP, write: () => {}, idle: () => {} };

/** An instruction that the CPU was kept from running. */
export interface Barrier {
  readonly reason: 'until' | 'trap';
  readonly address: number;
  /** The CPU's count before it. */
  readonly cycles: number;
}

/**
 * A tap that looks at opcode fetches only, so that the CPU can `run` freely and still stop on the exact cycle.
 *
 * A CPU finishes any instruction that it has begun to fetch. So at a barrier the tap cuts the CPU off from the
 * machine and feeds it a NOP, which `release` then takes back.
 */
export class FetchWatch implements Bus {
  barrier: Barrier | undefined;
  private machine: Machine | undefined;
  private lastFetch = NO_ADDRESS;
  private until = NO_ADDRESS;
  /** For each opcode, 1 if it halts the CPU. */
  private readonly halts = new Uint8Array(256);
  /** Declared only, so that V8 takes it as a constant until a barrier replaces it. */
  declare private bus: Bus;

  constructor(private readonly machineBus: Bus) {
    this.bus = machineBus;
  }

  /** Begins to watch, once the machine has been made. */
  arm(machine: Machine, until = NO_ADDRESS): void {
    this.machine = machine;
    this.until = until;
    this.halts.set(machine.variant.opcodes.map(({ flow }) => (flow === 'halt' ? 1 : 0)));
  }

  /** Leaves the CPU before any barrier's instruction, and the bus as if there were no tap. */
  release(): void {
    const { barrier, machine } = this;
    if (barrier && machine) {
      machine.cpu.pc = barrier.address;
      machine.cpu.cycles = barrier.cycles;
    }
    this.bus = this.machineBus;
    this.machine = undefined;
  }

  // Where V8 inlines this, `signals` is a constant, and so the test costs nothing.
  read(address: number, signals: number): number {
    return (signals & FETCH_BITS) === FETCH ? this.fetch(address, signals) : this.bus.read(address, signals);
  }

  write(address: number, value: number, signals: number): void {
    this.bus.write(address, value, signals);
  }

  idle(address: number, signals: number): void {
    if (this.bus.idle) this.bus.idle(address, signals);
    else this.bus.read(address, signals);
  }

  private fetch(address: number, signals: number): number {
    if (address === this.lastFetch || address === this.until) this.examine(address);
    this.lastFetch = address;
    const opcode = this.bus.read(address, signals) & 0xff;
    if (this.halts[opcode] !== 0) this.machine?.cpu.stop();
    return opcode;
  }

  private examine(address: number): void {
    const { machine } = this;
    if (!machine) return;
    if (address !== this.until) {
      if (machine.interruptToCome || !canTrap(machine.variant.opcodes[machine.peek(address)]!.flow)) return;
    }
    this.barrier = { reason: address === this.until ? 'until' : 'trap', address, cycles: machine.cpu.cycles };
    this.bus = DISCONNECTED;
    machine.cpu.stop();
  }
}
