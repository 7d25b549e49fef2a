import { Signal, type Bus } from '@cpu65/core';
import { runUntilStopped, type MachineOptions, type MachineType, type RunOptions } from '@cpu65/machines';
import { assemble, type BusTap, type Machine, type Program } from '@cpu65/tools';
import { wdc65816 } from '@cpu65/w65816/definition';

/** Runs a program, or source, on a machine until it stops. */
export async function run<M extends Machine>(
  type: MachineType<M>,
  source: string | Program,
  {
    variant = wdc65816,
    input = '',
    pc,
    putc,
    getc,
    ...options
  }: RunOptions & Partial<Pick<MachineOptions, 'variant' | 'pc' | 'putc' | 'getc'>> & { input?: string } = {},
) {
  const program = typeof source === 'string' ? assemble(source, variant) : source;
  const unread = [...new TextEncoder().encode(input)];
  let output = '';
  const io = {
    args: [],
    read: (count: number) => Uint8Array.from(unread.splice(0, count)),
    write: (_: string, bytes: Uint8Array) => void (output += String.fromCharCode(...bytes)),
  };
  const create = (tap: BusTap) => type.create({ variant, program, pc, putc, getc, io, tap });
  const result = await runUntilStopped(create, { maxCycles: 5_000_000, ...options });
  return { ...result, exitCode: result.machine.exitCode, output };
}

/** A 65816 machine whose bus the test drives in the CPU's place. */
export function onBus<M extends Machine>(type: MachineType<M>, options: Partial<MachineOptions> = {}) {
  let bus!: Bus;
  const program = assemble('.org $8000\nstp', wdc65816);
  const machine = type.create({ variant: wdc65816, program, tap: (own) => (bus = own), ...options });
  return {
    machine,
    bus,
    read: (address: number) => bus.read(address, Signal.Data),
    /** Writes the values to this address and those after it. */
    write: (address: number, ...values: number[]) =>
      values.forEach((value, index) => bus.write(address + index, value, Signal.Data)),
  };
}

export const word = (machine: Machine, address: number) =>
  machine.peek(address) | (machine.peek(address + 1) << 8);
