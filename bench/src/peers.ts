import type { Adapter, RamBus, Runner } from './trial.js';

export const BATCHED = '6502.ts BatchedAccessCpu';
export const STATE_MACHINE = '6502.ts StateMachineCpu';
export const SFOTTY = 'sfotty';

type Core6502Ts = new (bus: RamBus) => { reset(): unknown; cycle(): unknown };

/** Node, Bun and bundlers disagree on how deep a CommonJS module's default export lies. */
function start6502Ts(module: unknown): Adapter['start'] {
  while (typeof module !== 'function') module = (module as { default: unknown }).default;
  const Core = module as Core6502Ts;
  return (bus) => {
    const cpu = new Core(bus);
    cpu.reset();
    return (cycles) => {
      for (let n = 0; n < cycles; n++) cpu.cycle();
      return cycles;
    };
  };
}

/** Each is loaded only when asked for, so that a process holds one contender. */
export const peers: Readonly<Record<string, () => Promise<Adapter['start']>>> = {
  [BATCHED]: async () => start6502Ts(await import('6502.ts/lib/machine/cpu/BatchedAccessCpu.js')),
  [STATE_MACHINE]: async () => start6502Ts(await import('6502.ts/lib/machine/cpu/StateMachineCpu.js')),
  async [SFOTTY]() {
    const { Sfotty } = await import('@sfotty-pie/sfotty');
    return (bus): Runner => {
      const cpu = new Sfotty(bus);
      return (cycles) => {
        for (let n = 0; n < cycles; n++) cpu.run();
        return cycles;
      };
    };
  },
};
