// How long cycles take, in ticks of the 14.318 MHz clock.

export const FAST_TICKS = 5;
export const SLOW_TICKS = 14;
/** The last slow cycle of each line is two ticks longer. */
export const LONG_SLOW_TICKS = 16;
export const SLOW_CYCLES_PER_LINE = 65;
export const TICKS_PER_LINE = (SLOW_CYCLES_PER_LINE - 1) * SLOW_TICKS + LONG_SLOW_TICKS;
/** Over a year from power-on. The bus's clock is exact up to here. */
export const LAST_TICK = 2 ** 49;

/** Fast RAM is refreshed in one of every ten fast cycles' time, whatever the CPU is doing. */
const REFRESH_TICKS = 10 * FAST_TICKS;
export const REFRESH_PHASE = 9;

/** Which fast cycle of the ten starts at `tick`. The refresh takes the last. */
export function refreshPhase(tick: number): number {
  return Math.floor((tick % REFRESH_TICKS) / FAST_TICKS);
}

/** When `count` cycles in fast RAM end, if they start at `tick`. One that meets a refresh waits for it. */
export function afterRamCycles(tick: number, count: number): number {
  if (count === 0) return tick;
  const refreshes = Math.floor((refreshPhase(tick) + count - 1) / REFRESH_PHASE);
  return tick + (count + refreshes) * FAST_TICKS;
}

/** When `count` slow cycles end. The first waits from `tick` until one of the Mega II's cycles begins. */
export function afterSlowCycles(tick: number, count: number): number {
  if (count === 0) return tick;
  const intoLine = tick % TICKS_PER_LINE;
  const cycles = Math.min(Math.ceil(intoLine / SLOW_TICKS), SLOW_CYCLES_PER_LINE) + count;
  const lines = Math.floor(cycles / SLOW_CYCLES_PER_LINE);
  return tick - intoLine + cycles * SLOW_TICKS + lines * (LONG_SLOW_TICKS - SLOW_TICKS);
}
