import { isCpu16, Signal, type Cpu, type Flow, type Variant } from '@cpu65/core';
import { isOpcodeFetch } from '../trace/bus-cycle.js';
import { CallStack } from './call-stack.js';
import { Profile } from './profile.js';

/** The address of the next instruction, with its bank. */
export function programAddress(cpu: Cpu): number {
  return isCpu16(cpu) ? (cpu.pbr << 16) | cpu.pc : cpu.pc;
}

/** Follows the program from one step to the next: what ran last, which calls are open and where the time went. */
export class Progress {
  readonly profile = new Profile();
  calls = CallStack.empty;
  /** The address of the instruction in progress or last finished, or of the one that an interrupt put off. */
  address: number;
  /** How that instruction passes control on; `entry` for an interrupt's entry, `halt` for a halted cycle. */
  flow: Flow | 'entry' = 'next';
  private stackPointer: number;
  private countedUntil: number;

  constructor(
    private readonly cpu: Cpu,
    private readonly variant: Variant,
  ) {
    this.address = programAddress(cpu);
    this.stackPointer = cpu.s;
    this.countedUntil = cpu.cycles;
  }

  noteCycle(address: number, data: number | undefined, signals: number): void {
    if (!(signals & Signal.Sync)) return;
    this.address = address;
    this.flow = isOpcodeFetch(signals) ? this.variant.opcodes[data!]!.flow : 'entry';
    this.stackPointer = this.cpu.s;
  }

  /** Call it each time that the CPU comes to be between instructions. */
  noteBoundary(): void {
    const { cpu, flow, address } = this;
    const to = programAddress(cpu);
    this.profile.add(flow === 'entry' ? to : address, cpu.cycles - this.countedUntil);
    this.countedUntil = cpu.cycles;
    if (flow === 'return') {
      this.calls = this.calls.returnedTo(cpu.s);
    } else if (flow === 'call' || flow === 'interrupt' || flow === 'entry') {
      const kind = flow === 'call' ? 'call' : 'interrupt';
      this.calls = this.calls.entered({ kind, from: address, to, s: this.stackPointer });
    }
  }

  checkpoint(): () => void {
    const { calls, address, flow, stackPointer, countedUntil } = this;
    const restoreProfile = this.profile.checkpoint();
    return () => {
      Object.assign(this, { calls, address, flow, stackPointer, countedUntil });
      restoreProfile();
    };
  }
}
