import type { Bank } from '../program.js';
import type { ProgramFormat } from './program-format.js';

const MAGIC = 'NES\x1a';
const HEADER_BYTES = 16;
const TRAINER_BYTES = 512;
const TRAINER_ADDRESS = 0x7000;
const PROGRAM_UNIT = 0x4000;
const CHARACTER_UNIT = 0x2000;

function mapperOf(header: Uint8Array): number {
  const low = header[6]! >> 4;
  const middle = header[7]! & 0xf0;
  const revision = header[7]! & 0x0c;
  if (revision === 0x08) return ((header[8]! & 0x0f) << 8) | middle | low;
  // Old tools signed their names, such as "DiskDude!", over bytes 7 to 15.
  const isSigned = revision !== 0 || header.subarray(12).some((byte) => byte !== 0);
  return isSigned ? low : middle | low;
}

/** 16 KiB appear twice. The copy that the reset vector points into is the one the program was built for. */
function banksOf(rom: Uint8Array): Bank[] {
  if (rom.length > PROGRAM_UNIT) return [{ address: 0x8000, bytes: rom, mirror: false }];
  const home = rom.at(-3)! >= 0xc0 ? 0xc000 : 0x8000;
  return [0x8000, 0xc000].map((address) => ({ address, bytes: rom, mirror: address !== home }));
}

/** NES cartridges with no mapper. */
export const ines: ProgramFormat = {
  id: 'ines',
  aliases: ['nes'],
  extensions: ['nes'],
  recognizes: (file) => file.startsWith(MAGIC),
  read(file) {
    const { bytes } = file;
    if (!file.startsWith(MAGIC))
      throw file.error('an iNES file starts with "NES" and $1A, and this does not');
    if (bytes.length < HEADER_BYTES) throw file.error('the file is cut off within its iNES header');
    const mapper = mapperOf(bytes.subarray(0, HEADER_BYTES));
    if (mapper !== 0) throw file.error(`mapper ${mapper} is not supported, only mapper 0 (NROM)`);
    const romSize = bytes[4]! * PROGRAM_UNIT;
    if (romSize !== PROGRAM_UNIT && romSize !== 2 * PROGRAM_UNIT) {
      throw file.error(`mapper 0 has 16 or 32 KiB of program, but the header says ${romSize / 1024}`);
    }

    const hasTrainer = (bytes[6]! & 0x04) !== 0;
    const romStart = HEADER_BYTES + (hasTrainer ? TRAINER_BYTES : 0);
    const size = romStart + romSize + bytes[5]! * CHARACTER_UNIT;
    if (bytes.length < size) {
      throw file.error(`the file is cut off: its header calls for ${size} bytes, and it has ${bytes.length}`);
    }
    const rom = bytes.subarray(romStart, romStart + romSize);
    return {
      format: ines.id,
      segments: hasTrainer
        ? [{ address: TRAINER_ADDRESS, bytes: bytes.subarray(HEADER_BYTES, romStart) }]
        : [],
      cpu: 'nes6502',
      machine: 'nes',
      rom,
      banks: banksOf(rom),
      header: { mapper },
    };
  },
};
