import { Cpu65Error, type RegisterValues } from '@cpu65/core';
import type { BusTap, Machine } from '@cpu65/tools';
import { FetchWatch } from './fetch-watch.js';

const SLICE_CYCLES = 50_000;
const MILLISECONDS_BETWEEN_PAUSES = 25;

/**
 * Why a run ended.
 *
 * - `exit`: the program asked to.
 * - `halt`: STP, JAM, or WAI with no interrupt to come.
 * - `until`: the CPU came to that address.
 * - `limit`: the cycles ran out.
 * - `trap`: an instruction jumped to itself with no interrupt to come.
 * - `abort`: the caller's signal.
 */
export type StopReason = 'exit' | 'halt' | 'until' | 'limit' | 'trap' | 'abort';

/** Settings for {@link runUntilStopped}. */
export interface RunOptions {
  /** Stops before the instruction at this address, bank included. */
  readonly until?: number;
  /** Stops at the end of the instruction in which this many cycles have passed. */
  readonly maxCycles?: number;
  readonly signal?: AbortSignal;
  /** Awaited about forty times a second, to give the event loop a turn. The default is a zero timeout. */
  readonly pause?: () => Promise<void>;
}

/** How a run ended. */
export interface RunResult<M extends Machine = Machine> {
  readonly reason: StopReason;
  /** From the first instruction on, so without the reset's. A trap's jump counts once. */
  readonly cycles: number;
  /** The real time that they took. */
  readonly seconds: number;
  readonly registers: RegisterValues;
  readonly machine: M;
}

/**
 * Makes a machine and runs it on the fast engine until it stops.
 *
 * @param create - Makes the machine with this tap next to its CPU.
 * @example
 * ```ts
 * import { flat, runUntilStopped } from '@cpu65/machines';
 * import { assemble } from '@cpu65/tools';
 * import { wdc65816 as variant } from '@cpu65/w65816/definition';
 *
 * const program = assemble('ldx #10\nloop: dex\nbne loop\nstp', variant);
 * const { reason, cycles } = await runUntilStopped((tap) => flat.create({ variant, program, tap }));
 * console.log(reason, cycles); // halt 54
 * ```
 */
export async function runUntilStopped<M extends Machine>(
  create: (tap: BusTap) => M,
  { until, maxCycles = Infinity, signal, pause = nextTask }: RunOptions = {},
): Promise<RunResult<M>> {
  if (Number.isNaN(maxCycles)) throw new Cpu65Error('maxCycles is not a number');
  let watch: FetchWatch | undefined;
  const machine = create((bus) => (watch = new FetchWatch(bus)));
  if (!watch) throw new Cpu65Error('the machine was made without the tap that it was given');
  watch.arm(machine, until);

  const { cpu } = machine;
  const start = cpu.cycles;
  const began = performance.now();
  let lastPause = began;
  for (;;) {
    const left = maxCycles - (cpu.cycles - start);
    const reason =
      watch.barrier?.reason ?? ownEnd(machine) ?? (left <= 0 ? 'limit' : signal?.aborted && 'abort');
    if (reason) {
      watch.release();
      const seconds = (performance.now() - began) / 1000;
      return { reason, cycles: cpu.cycles - start, seconds, registers: cpu.getRegisters(), machine };
    }
    cpu.run(Math.min(left, SLICE_CYCLES));
    if (performance.now() - lastPause >= MILLISECONDS_BETWEEN_PAUSES) {
      await pause();
      lastPause = performance.now();
    }
  }
}

function ownEnd({ exitCode, cpu, interruptToCome }: Machine): StopReason | undefined {
  if (exitCode !== undefined) return 'exit';
  const goesOn = cpu.status === 'running' || (cpu.status === 'waiting' && interruptToCome);
  return goesOn ? undefined : 'halt';
}

function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
