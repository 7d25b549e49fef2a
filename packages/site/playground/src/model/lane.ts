import type { Step, StepCycle } from '@cpu65/conformance';
import type { Cpu, Variant } from '@cpu65/core';
import { flat, iigs, nes, sim65, snes } from '@cpu65/machines';
import { Debugger, type Program, type RecentCycle, type Stop } from '@cpu65/tools';
import type { Pin } from './state.js';

const machineTypes = [flat, sim65, nes, snes, iigs];
/** More than the steps that a session keeps can take. */
const HISTORY_CYCLES = 250_000;
const MAX_OUTPUT_LENGTH = 0x10000;

/** Why running on would show nothing new. `left`: the next opcode is empty memory outside the program. */
export type Rest = 'exit' | 'halt' | 'trap' | 'left';

/** One CPU's instruction, interrupt entry or halted cycle, whole or so far. */
export interface Turn extends Step {
  readonly cycles: readonly (StepCycle & RecentCycle)[];
  readonly address: number;
  readonly text: string;
  readonly isFinished: boolean;
  readonly rest: Rest | undefined;
  /** The CPU's cycle count and the length of its output beforehand, to go back to. */
  readonly mark: { readonly cycle: number; readonly output: number };
}

/** One CPU in its own machine, under a debugger. */
export class Lane {
  readonly debug: Debugger;
  readonly cpu: Cpu;
  /** The cycle count when the reset had ended. */
  readonly firstCycle: number;
  /** The start of what the program has written to its host. */
  output = '';
  private readonly decoder = new TextDecoder();

  constructor(
    readonly variant: Variant,
    private readonly program: Program,
    pc?: number,
  ) {
    const type = machineTypes.find(({ id }) => id === program.machine) ?? flat;
    // There is no input for the debugger to replay, and output is to be taken back, so its own `io` is not used.
    const io = {
      args: ['program'],
      read: () => new Uint8Array(),
      write: (_: string, bytes: Uint8Array) => this.print(bytes),
    };
    this.debug = new Debugger(({ tap }) => type.create({ variant, program, pc, tap, io }), {
      symbols: program.symbols,
      historyCycles: HISTORY_CYCLES,
    });
    this.cpu = this.debug.machine.cpu;
    this.firstCycle = this.cpu.cycles;
  }

  get hasExited(): boolean {
    return this.debug.machine.exitCode !== undefined;
  }

  /** The turn that comes next, with none of its cycles run. */
  nextTurn(): Turn {
    const { cpu, debug } = this;
    const before = cpu.getRegisters();
    return {
      cpu: cpu.id,
      before,
      after: before,
      status: cpu.status,
      cycles: [],
      address: debug.address,
      text: this.nextText(),
      isFinished: false,
      rest: undefined,
      mark: { cycle: cpu.cycles, output: this.output.length },
    };
  }

  /** Runs one more cycle of a turn, or all the rest of it. */
  advance(turn: Turn, extent: 'cycle' | 'step'): Turn {
    if (turn.isFinished) return turn;
    const { cpu, debug } = this;
    // A run of one cycle is a step that also notices a jump to itself.
    const stop = extent === 'cycle' ? debug.stepCycle() : debug.run(1);
    const cycles = debug.recentCycles(cpu.cycles - turn.mark.cycle);
    const isFinished = cpu.betweenInstructions || this.hasExited;
    return {
      ...turn,
      after: cpu.getRegisters(),
      status: cpu.status,
      cycles: cycles.map(withValue),
      isFinished,
      rest: isFinished ? this.restAfter(stop) : undefined,
    };
  }

  /** Goes back to just before a turn. */
  undo({ mark }: Turn): void {
    const output = this.output.slice(0, mark.output);
    if (this.cpu.cycles > mark.cycle) this.debug.stepBackCycle(this.cpu.cycles - mark.cycle);
    this.output = output;
  }

  setPin(pin: Pin, asserted: boolean): void {
    if (pin === 'irq') this.debug.setIrq(asserted);
    else this.debug.setNmi(asserted);
  }

  /** The byte at an address, if the CPU's bus reaches that far. */
  peek(address: number): number | undefined {
    return address >>> this.variant.addressBits === 0 ? this.debug.machine.peek(address) : undefined;
  }

  private nextText(): string {
    if (this.hasExited) return '(exited)';
    if (this.cpu.status !== 'running') return `(${this.cpu.status})`;
    return this.cpu.interruptPending ? '(interrupt)' : this.debug.disassemble(1)[0]!.text;
  }

  private restAfter({ reason }: Stop): Rest | undefined {
    if (reason === 'exit' || reason === 'halt' || reason === 'trap') return reason;
    const next = this.debug.address;
    if (this.program.machine || this.peek(next) !== 0) return undefined;
    if (this.cpu.interruptPending || this.cpu.status !== 'running') return undefined;
    const isLoaded = this.program.segments.some(
      ({ address, bytes }) => next - address >= 0 && next - address < bytes.length,
    );
    return isLoaded ? undefined : 'left';
  }

  private print(bytes: Uint8Array): void {
    if (this.output.length < MAX_OUTPUT_LENGTH) this.output += this.decoder.decode(bytes, { stream: true });
  }
}

/** The comparison calls a cycle's byte `value`. */
function withValue({ cycle, kind, address, data, signals, irq, nmi }: RecentCycle): StepCycle & RecentCycle {
  return { cycle, kind, address, data, signals, irq, nmi, value: data ?? null };
}
