import { Signal, type Bus, type Variant } from '@cpu65/core';
import { assemble, type BusTap, type Machine, type ProgramIo } from '@cpu65/tools';

export const OUTPUT = 0xd000;
export const INPUT = 0xd001;
/** Gives the number of times it has been read. */
export const COUNTER = 0xd002;
/** Writing n raises IRQ n cycles later and releases it until then. */
export const TIMER = 0xd003;
export const EXIT = 0xd004;

/** 64 KiB in every bank, and some devices with state. The labels `irq` and `nmi` become the vectors. */
export function tinyMachine(
  variant: Variant,
  source: string,
  { tap, io }: { tap?: BusTap; io?: ProgramIo } = {},
) {
  const { bytes, symbols } = assemble(source, variant, { at: 0x400 });
  const ram = new Uint8Array(0x10000);
  ram.set(bytes, 0x400);
  const vectors = { irq: [0xfffe, 0xffee, 0xffe6], nmi: [0xfffa, 0xffea] };
  for (const [name, places] of Object.entries(vectors)) {
    const address = symbols.addressOf(name) ?? 0;
    for (const place of places) ram.set([address & 0xff, address >> 8], place);
  }
  ram.set([0x00, 0x04], 0xfffc);

  let state = { counter: 0, timer: 0, exitCode: undefined as number | undefined };
  const clock = () => state.timer > 0 && --state.timer === 0 && cpu.setIrq(true);
  const bus: Bus = {
    read(address, signals) {
      clock();
      if (address === COUNTER) return ++state.counter;
      if (address === INPUT && !(signals & Signal.Dummy)) return io?.read(1)[0] ?? 0;
      return ram[address & 0xffff];
    },
    write(address, value) {
      clock();
      if (address === OUTPUT) io?.write('stdout', Uint8Array.of(value));
      if (address === EXIT) state.exitCode = value;
      if (address === TIMER) {
        state.timer = value;
        cpu.setIrq(false);
      }
      ram[address & 0xffff] = value;
    },
  };
  const cpu = variant.create(tap ? tap(bus) : bus);
  cpu.reset();
  const machine: Machine = {
    variant,
    cpu,
    get exitCode() {
      return state.exitCode;
    },
    get interruptToCome() {
      return state.timer > 0;
    },
    peek: (address) => ram[address & 0xffff],
    poke: (address, value) => void (ram[address & 0xffff] = value),
    checkpoint() {
      const saved = { snapshot: cpu.snapshot(), ram: ram.slice(), state: { ...state } };
      return () => {
        cpu.restore(saved.snapshot);
        ram.set(saved.ram);
        state = { ...saved.state };
      };
    },
  };
  return { machine, symbols, ram, devices: () => ({ ...state }) };
}
