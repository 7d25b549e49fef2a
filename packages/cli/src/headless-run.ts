import type { CodeDataLog, Machine } from '@cpu65/tools';

const SLICE_CYCLES = 100_000;
/** About six seconds of a SNES's time, and half a second of it. */
const MOST_CYCLES = 20_000_000;
const QUIET_CYCLES = 2_000_000;

/**
 * Runs a machine to fill a log, until it exits or halts for good.
 *
 * @param cycles - The limit. Without one, the run is short, and ends once it has come to no new code for a while.
 */
export function runHeadless(machine: Machine, log: CodeDataLog, cycles: number | undefined): void {
  const { cpu } = machine;
  const stopRecording = log.record(cpu);
  const limit = cycles ?? MOST_CYCLES;
  for (let passed = 0, lastFind = 0; passed < limit && goesOn(machine); ) {
    const known = log.instructionCount;
    passed += cpu.run(Math.min(SLICE_CYCLES, limit - passed));
    if (log.instructionCount > known) lastFind = passed;
    if (cycles === undefined && passed - lastFind >= QUIET_CYCLES) break;
  }
  stopRecording();
}

function goesOn({ cpu, exitCode, interruptToCome }: Machine): boolean {
  return exitCode === undefined && (cpu.status === 'running' || (cpu.status === 'waiting' && interruptToCome));
}
