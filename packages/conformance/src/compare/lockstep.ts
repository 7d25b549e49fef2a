import { busAddress, Cpu65Error, hasNarrowBus, type Variant } from '@cpu65/core';
import type { MachineOptions, MachineType } from '@cpu65/machines';
import type { Machine } from '@cpu65/tools';
import { commonForm, differingWrites, transferable } from './likeness.js';
import { StepRecorder, type Step } from './step.js';

/** The same program on several CPUs, an instruction at a time. The first CPU leads. */
export class Lockstep {
  readonly machines: readonly Machine[];
  readonly #recorders: readonly StepRecorder[];

  constructor(variants: readonly Variant[], type: MachineType, options: Omit<MachineOptions, 'variant'>) {
    if (variants.length < 2) throw new Cpu65Error('a comparison needs two CPUs or more');
    this.#recorders = variants.map(() => new StepRecorder());
    this.machines = variants.map((variant, index) =>
      type.create({ ...options, variant, tap: this.#recorders[index]!.tap }),
    );
    // A reset leaves some registers undefined, which is no difference of the program's.
    for (const { cpu } of this.machines) cpu.setRegisters(commonForm(this.leader.cpu.getRegisters()));
  }

  get leader(): Machine {
    return this.machines[0]!;
  }

  step(): Step[] {
    return this.machines.map(({ cpu }, index) => this.#recorders[index]!.step(cpu));
  }

  /**
   * Gives every CPU the leader's results, so that each later difference has a cause of its own.
   *
   * @returns False if that cannot be done: one has halted, or the leader is in a state that another cannot hold.
   */
  followLeader(steps: readonly Step[]): boolean {
    const lead = steps[0]!;
    const registers = transferable(lead.after);
    const needs65816 =
      registers.e === 0 || registers.a > 0xff || (registers.d | registers.dbr | registers.pbr) !== 0;
    return this.machines.every((machine, index) => {
      const step = steps[index]!;
      if (step.status !== lead.status || (needs65816 && step.after.e === undefined)) return false;
      machine.cpu.setRegisters(registers);
      const apart = differingWrites(lead, step);
      // Where a narrow bus has only cut the address short, each machine keeps its own write, and will read it back.
      const isCutCopy = (address: number): boolean =>
        [machine, this.leader].some(
          ({ variant }) =>
            hasNarrowBus(variant) &&
            apart.some((other) => other !== address && busAddress(variant, other) === address),
        );
      for (const address of apart) {
        const onBothBuses = [machine, this.leader].every(
          ({ variant }) => address >>> variant.addressBits === 0,
        );
        if (onBothBuses && !isCutCopy(address)) machine.poke(address, this.leader.peek(address));
      }
      return true;
    });
  }
}
