import { IIGS_REGISTERS } from './iigs-registers.js';
import type { RegisterNames } from './register-names.js';
import { SNES_REGISTERS } from './snes-registers.js';

/** A field of a cartridge's header. */
export interface HeaderField {
  readonly address: number;
  readonly size: number;
  readonly meaning: string;
}

/** What the disassembler knows of a machine, beyond its mirrors. */
export interface KnownMachine {
  /** By the low 16 bits of their addresses. */
  readonly registers: RegisterNames;
  showsRegistersIn(bank: number): boolean;
  readonly header?: readonly HeaderField[];
  /** System calls that are followed by their arguments: how many bytes, by the address called. */
  readonly inlineArguments?: ReadonlyMap<number, number>;
}

const PRODOS_8 = 0xbf00;
const GS_OS = 0xe100a8;

const snes: KnownMachine = {
  registers: SNES_REGISTERS,
  showsRegistersIn: (bank) => (bank & 0x40) === 0,
  header: [
    { address: 0xffc0, size: 21, meaning: 'title' },
    { address: 0xffd5, size: 4, meaning: 'map mode, chips, ROM size, RAM size' },
    { address: 0xffd9, size: 3, meaning: 'region, maker, version' },
    { address: 0xffdc, size: 4, meaning: 'complement, checksum' },
    { address: 0xffe0, size: 4, meaning: 'no vector' },
    { address: 0xffec, size: 2, meaning: 'no vector' },
    { address: 0xfff0, size: 4, meaning: 'no vector' },
    { address: 0xfff6, size: 2, meaning: 'no vector' },
  ],
};

const iigs: KnownMachine = {
  registers: IIGS_REGISTERS,
  showsRegistersIn: (bank) => [0x00, 0x01, 0xe0, 0xe1].includes(bank),
  inlineArguments: new Map([
    [PRODOS_8, 3],
    [GS_OS, 6],
  ]),
};

/** By the machine's id. */
export const KNOWN_MACHINES: ReadonlyMap<string | undefined, KnownMachine> = new Map([
  ['snes', snes],
  ['iigs', iigs],
]);
