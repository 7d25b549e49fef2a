// Runs one contender in this process. It uses nothing of Node's, so that a browser and Bun can run it too.
import type { Bus } from '@cpu65/core';
import { driver, ours } from './ours.js';
import { peers } from './peers.js';
import type { Adapter, RamBus, Runner, Trial, Workload } from './trial.js';

/** What a host asks for at a time: about one video frame. */
const SLICE = 50_000;
const COLD_CYCLES = 50e6;
const EARLIER_CYCLES = 100e6;
const LONGER_THAN_TWO_PASSES = 6e6;

function load(
  { addressBits, segments }: Workload,
  ram: Uint8Array = new Uint8Array(2 ** addressBits),
): Uint8Array {
  ram.fill(0);
  for (const { address, bytes } of segments) ram.set(bytes, address);
  return ram;
}

/** It has no `idle`, so the 65816's internal cycles are reads too. */
function ramBus(ram: Uint8Array): RamBus {
  const read = (address: number): number => ram[address]!;
  const write = (address: number, value: number): void => {
    ram[address] = value;
  };
  const readWord = (address: number): number => ram[address]! | (ram[(address + 1) & 0xffff]! << 8);
  return { read, write, readWord, peek: read, poke: write };
}

async function mappedBus(ram: Uint8Array, { workload, condition }: Trial): Promise<Bus> {
  const map = new (await import('@cpu65/core')).MemoryMap(workload.addressBits);
  map.mapRam(0, ram.length - 1, ram);
  // As in a console: the direct page and the stack are in one block of memory, and the program is in another.
  if (condition !== 'through MemoryMap') map.mapRam(0x200, ram.length - 1, ram.subarray(0x200));
  return map;
}

/** Runs at least `cycles` cycles, a slice at a time. */
export function runFor(run: Runner, cycles: number): void {
  for (let left = cycles; left > 0;) left -= run(SLICE);
}

/** Runs for a time, and returns the emulated MHz. */
function timeSlices(run: Runner, milliseconds: number): number {
  const start = performance.now();
  let [cycles, elapsed] = [0, 0];
  for (; elapsed < milliseconds; elapsed = performance.now() - start) cycles += run(SLICE);
  return cycles / elapsed / 1000;
}

/** Each variant gets a CPU, memory and bus of its own, and is driven in all three ways. */
async function exerciseFamily(workload: Workload): Promise<void> {
  for (const loadClass of Object.values(ours)) {
    const cpu = new (await loadClass())(ramBus(load(workload)));
    cpu.reset();
    for (const drive of ['run', 'step', 'tick'] as const)
      runFor(driver(cpu, { drive, condition: 'warm' }), 5e6);
  }
}

/** Loads the contender. The result constructs and resets it. */
async function prepare(trial: Trial, ram: Uint8Array): Promise<() => Runner> {
  const { core, condition, workload, earlier = [] } = trial;
  if (!(core in ours)) {
    const start = await (peers[core]?.() ?? loadAdapter(core).then((adapter) => adapter.start.bind(adapter)));
    return () => start(ramBus(ram));
  }
  if (condition === 'after all six variants') await exerciseFamily(workload);
  const Cpu = await ours[core]!();
  const bus = condition.startsWith('through MemoryMap') ? await mappedBus(ram, trial) : ramBus(ram);
  return () => {
    const cpu = new Cpu(bus);
    for (const program of earlier) {
      load(program, ram);
      cpu.reset();
      runFor(driver(cpu, trial), EARLIER_CYCLES);
      load(workload, ram);
    }
    cpu.reset();
    cpu.setIrq(condition === 'IRQ held while masked');
    if (condition !== 'in turns with a second CPU') return driver(cpu, trial);
    const second = new Cpu(ramBus(load(workload)));
    second.reset();
    return (cycles) => cpu.run(cycles) + second.run(cycles);
  };
}

export async function loadAdapter(url: string): Promise<Adapter> {
  return ((await import(/* @vite-ignore */ url)) as { default: Adapter }).default;
}

/** A contender that is warm, and waiting to be timed. */
export interface Contender {
  readonly run: Runner;
  /** Its speed over a short time, in emulated MHz. For a cold trial, the speed that it started with. */
  time(milliseconds: number): number;
  /** Whether the program computes the right result. */
  check(): boolean;
}

export async function startContender(trial: Trial): Promise<Contender> {
  const { condition, workload } = trial;
  const { resultAddress, result } = workload;
  const ram = load(workload);
  const start = await prepare(trial, ram);

  const began = performance.now();
  const run = start();
  if (condition === 'cold') runFor(run, COLD_CYCLES);
  const coldSpeed = COLD_CYCLES / (performance.now() - began) / 1000;
  if (condition === 'after 2^32 cycles') runFor(run, 2 ** 32);
  if (condition !== 'cold') timeSlices(run, trial.warmUp);

  return {
    run,
    time: (milliseconds) => (condition === 'cold' ? coldSpeed : timeSlices(run, milliseconds)),
    check() {
      ram.fill(0, resultAddress, resultAddress + 2);
      runFor(run, LONGER_THAN_TWO_PASSES);
      return (ram[resultAddress]! | (ram[resultAddress + 1]! << 8)) === result;
    },
  };
}
