import { BANK_SIZE } from '../address.js';
import type { InputFile } from '../input-file.js';
import type { Bank } from '../program.js';
import type { LoadOptions, ProgramFormat } from './program-format.js';
import { bestCandidate, type SnesMap } from './snes-header.js';

const MACHINE = 'snes';
const HALF_BANK = 0x8000;
const COPIER_HEADER_BYTES = 512;
const MAX_ROM_BYTES = 8 * 2 ** 20;
const WORK_RAM_BANKS = [0x7e, 0x7f];

function withoutCopierHeader(bytes: Uint8Array): Uint8Array {
  return bytes.length % HALF_BANK === COPIER_HEADER_BYTES ? bytes.subarray(COPIER_HEADER_BYTES) : bytes;
}

/** Which part of the ROM a bank shows, and from which address to its end. */
function windowOf(map: SnesMap, bank: number): { address: number; offset: number } {
  const isWhole = map !== 'lorom' && (bank & 0x40) !== 0;
  const address = bank * BANK_SIZE + (isWhole ? 0 : HALF_BANK);
  if (map === 'lorom') return { address, offset: (bank & 0x7f) * HALF_BANK };
  return { address, offset: (address & 0x3fffff) + (map === 'exhirom' && bank < 0x80 ? 0x400000 : 0) };
}

/** In the order of the file, with each part's usual place first: whole banks from `C0`, or half banks from `00`. */
function banksOf(rom: Uint8Array, map: SnesMap): Bank[] {
  const firstBanks = map === 'lorom' ? [0x00, 0x40, 0x80, 0xc0] : [0xc0, 0x40, 0x00, 0x80];
  const shown = new Set<number>();
  return firstBanks
    .flatMap((first) => Array.from({ length: 0x40 }, (_, index) => first + index))
    .filter((bank) => !WORK_RAM_BANKS.includes(bank))
    .map((bank) => windowOf(map, bank))
    .filter(({ offset }) => offset < rom.length)
    .map(({ address, offset }) => {
      const end = offset + BANK_SIZE - (address % BANK_SIZE);
      const mirror = shown.has(end);
      shown.add(end);
      return { address, bytes: rom.subarray(offset, end), mirror };
    });
}

/** A home-made ROM may have next to no header. The less else the file can be, the fewer signs it needs. */
function recognizes({ bytes }: InputFile, { at, machine }: LoadOptions): boolean {
  const rom = withoutCopierHeader(bytes);
  const candidate = bestCandidate(rom);
  if (candidate?.convincing) return true;
  if (!candidate || at !== undefined || rom.length % HALF_BANK !== 0) return false;
  if (machine !== undefined) return machine === MACHINE && candidate.signs >= 1;
  if (bytes.length === BANK_SIZE) return false; // a raw image, which needs no address
  const mayBeAnEightBitRom = bytes.length === HALF_BANK;
  return candidate.signs >= (mayBeAnEightBitRom ? 3 : 2);
}

/** SNES cartridges, with or without the header that a copier put in front. */
export const sfc: ProgramFormat = {
  id: 'sfc',
  aliases: ['smc'],
  extensions: ['sfc', 'smc', 'swc', 'fig'],
  recognizes,
  read(file) {
    const rom = withoutCopierHeader(file.bytes);
    if (rom.length > MAX_ROM_BYTES) throw file.error('the file is too large; a SNES ROM has at most 8 MiB');
    const candidate = bestCandidate(rom);
    if (!candidate)
      throw file.error(
        `the file is cut off: a SNES ROM has at least 32 KiB, and this has ${rom.length} bytes`,
      );
    const { header, romBytes } = candidate;
    const hasAllItDeclares = romBytes >= HALF_BANK && rom.length >= romBytes;
    if (rom.length % HALF_BANK !== 0 && !hasAllItDeclares) {
      throw file.error(
        `the file is cut off: its ${rom.length} bytes of ROM are not a whole number of 32 KiB banks`,
      );
    }
    const banks = banksOf(rom, header.map);
    return {
      format: sfc.id,
      segments: [],
      cpu: '65816',
      machine: MACHINE,
      rom,
      banks,
      header: { ...header },
    };
  },
};
