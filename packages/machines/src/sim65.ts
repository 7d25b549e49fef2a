import { Signal, type Bus, type Cpu, type Variant } from '@cpu65/core';
import type { Machine } from '@cpu65/tools';
import { checkpointOf } from './checkpoint.js';
import type { MachineOptions, MachineType } from './machine-type.js';
import { Sim65Calls } from './sim65-calls.js';
import { createCpu, refuseCartridge, start } from './wiring.js';

const FIRST_CALL = 0xfff4;
const CALLS = ['open', 'close', 'read', 'write', 'args'] as const;
const EXIT = 0xfff9;
const RTS = 0x60;
const JMP = 0x4c;

class Sim65 implements Machine, Bus {
  readonly variant: Variant;
  readonly cpu: Cpu;
  readonly interruptToCome = false;
  exitCode: number | undefined;
  private readonly ram = new Uint8Array(0x10000).fill(0xff);
  private readonly calls: Sim65Calls;

  constructor(options: MachineOptions) {
    const { variant, program, io } = options;
    refuseCartridge('sim65', program);
    this.variant = variant;
    this.cpu = createCpu(this, options);
    this.calls = new Sim65Calls(this.cpu, this.ram, Number(program.header?.stackPointer ?? 0), io);
    // The host does a call's work as its opcode is fetched. What is left for the CPU is to return, or to stay.
    this.ram.fill(RTS, FIRST_CALL, EXIT);
    this.ram.set([JMP, EXIT & 0xff, EXIT >> 8], EXIT);
  }

  read(address: number, signals: number): number {
    if (signals & Signal.Sync && address >= FIRST_CALL) this.call(address);
    return this.ram[address & 0xffff]!;
  }

  write(address: number, value: number): void {
    this.ram[address & 0xffff] = value;
  }

  peek(address: number): number {
    return this.ram[address & 0xffff]!;
  }

  poke(address: number, value: number): void {
    this.ram[address & 0xffff] = value;
  }

  checkpoint(): () => void {
    return checkpointOf(this.cpu, this, this.calls);
  }

  private call(address: number): void {
    const name = CALLS[address - FIRST_CALL];
    if (name) {
      const result = this.calls[name]();
      this.cpu.a = result & 0xff;
      this.cpu.x = (result >> 8) & 0xff;
    } else if (address === EXIT) {
      this.exitCode = this.cpu.a & 0xff;
      this.cpu.stop();
    }
  }
}

/**
 * The target of `cl65 -t sim6502` and `-t sim65c02`: 64 KiB of RAM, with arguments, the three standard streams
 * and an exit code. The program cannot open the host's files.
 */
export const sim65: MachineType = {
  id: 'sim65',
  defaultCpu: '6502',
  takesArguments: true,
  create: (options) => start(new Sim65(options), options),
};
