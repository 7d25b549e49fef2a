import { Signal } from '@cpu65/core';

export const START = 0x8000;
export const HANDLERS = { cop: 0x9000, brk: 0x9100, abort: 0x9200, nmi: 0x9300, reset: 0x9400, irq: 0x9500 };

const VECTORS = {
  cop: [0xffe4, 0xfff4],
  brk: [0xffe6],
  abort: [0xffe8, 0xfff8],
  nmi: [0xffea, 0xfffa],
  reset: [0xfffc],
  irq: [0xffee, 0xfffe],
};

/** A CPU about to run `program`, in a memory of NOPs with a handler for each vector, and a log of its bus calls. */
export function rig(create, program: number[], registers = {}) {
  const memory = new Map(program.map((byte, offset) => [START + offset, byte]));
  for (const [name, addresses] of Object.entries(VECTORS)) {
    for (const address of addresses) memory.set(address, 0).set(address + 1, HANDLERS[name] >> 8);
  }
  const calls = [];
  const record = (kind, address, signals, value?) => {
    const call = { kind, address, signals, value };
    calls.push(call);
    host.during?.(call, calls.length - 1);
    return value;
  };
  const cpu = create({
    read: (address, signals) => record('read', address, signals, memory.get(address) ?? 0xea),
    write: (address, value, signals) => memory.set(address, record('write', address, signals, value)),
    idle: (address, signals) => record('idle', address, signals),
  });
  cpu.setRegisters({ pc: START, s: 0x1ff, p: 0x30, ...registers });
  const host = {
    cpu,
    memory,
    calls,
    /** Runs inside each bus call. */
    during: undefined,
    tick(count: number) {
      for (let n = 0; n < count; n++) cpu.tick();
    },
    /** The address of each vector that has been read. */
    vectors: () =>
      calls.filter((c) => c.signals & Signal.Vector && c.address % 2 === 0).map((c) => c.address),
    written: () => calls.filter((c) => c.kind === 'write').map((c) => c.value),
  };
  return host;
}
