import { wdc65816 } from '@cpu65/w65816/definition';
import { littleEndian } from '../address.js';
import { latin1 } from '../text/encoding.js';

/** How a SNES cartridge wires its ROM to the bus. */
export type SnesMap = 'lorom' | 'hirom' | 'exhirom';

/** What a SNES cartridge says about itself. */
export interface SnesHeader {
  readonly map: SnesMap;
  /** As it is in the file, so it may hold control characters. */
  readonly title: string;
  readonly saveRamBytes: number;
}

/** Each map's header is in the ROM that it shows at `00:FFC0`. `modes` are the map byte's low four bits. */
const PLACES = [
  { map: 'lorom', offset: 0x7fc0, modes: [0x0, 0x2, 0x3] },
  { map: 'hirom', offset: 0xffc0, modes: [0x1, 0xa] },
  { map: 'exhirom', offset: 0x40ffc0, modes: [0x5] },
] as const;

const HEADER_ADDRESS = 0xffc0;
const HEADER_BYTES = 0x40;
const Field = {
  MapMode: 0x15,
  RomSize: 0x17,
  RamSize: 0x18,
  Complement: 0x1c,
  Checksum: 0x1e,
  Reset: 0x3c,
} as const;

/** Sizes are powers of two, in KiB: up to 8 MiB of ROM and 256 KiB of RAM. */
const MAX_ROM_POWER = 13;
const MAX_RAM_POWER = 8;

const USUAL_OPENINGS = ['SEI', 'CLC', 'SEC', 'CLD', 'STZ', 'JMP', 'JML', 'REP', 'SEP'];
const UNLIKELY_OPENINGS = ['BRK', 'COP', 'WDM', 'STP', 'SBC', 'RTI', 'RTS', 'RTL'];

/** One place where the header may be, and how well the bytes there fit. */
export interface Candidate {
  readonly header: SnesHeader;
  /** The size that the header gives, which home-made ROMs often get wrong. */
  readonly romBytes: number;
  readonly score: number;
  /** How many fit, of the reset vector, checksum pair, map byte, title and first opcode; 0 without the vector. */
  readonly signs: number;
  /** Whether so much fits that the file cannot be anything else, not even another machine's ROM. */
  readonly convincing: boolean;
}

function judge(rom: Uint8Array, { map, offset, modes }: (typeof PLACES)[number]): Candidate {
  const bytes = rom.subarray(offset, offset + HEADER_BYTES);
  const word = (field: number): number => littleEndian(bytes.subarray(field, field + 2));
  const [mode, romPower, ramPower] = [bytes[Field.MapMode]!, bytes[Field.RomSize]!, bytes[Field.RamSize]!];
  const title = latin1(bytes.subarray(0, Field.MapMode)).replace(/[ \0]+$/, '');

  const startsInRom = word(Field.Reset) >= 0x8000;
  const firstOpcode = startsInRom ? rom[offset - HEADER_ADDRESS + word(Field.Reset)]! : undefined;
  const opening = firstOpcode === undefined ? '' : wdc65816.opcodes[firstOpcode]!.mnemonic;
  const opensWell = USUAL_OPENINGS.includes(opening);
  const checksumPairs = (word(Field.Checksum) ^ word(Field.Complement)) === 0xffff;
  const modeFits = (mode & 0xe0) === 0x20 && modes.some((own) => own === (mode & 0x0f));
  const sizesFit = romPower <= MAX_ROM_POWER && ramPower <= MAX_RAM_POWER;
  // A title may be in half-width katakana.
  const hasTitle = /^[ -~\xa1-\xdf]+$/.test(title);

  const evidence: readonly (readonly [holds: boolean, weight: number])[] = [
    [!startsInRom, -16],
    [UNLIKELY_OPENINGS.includes(opening), -6],
    [opensWell, 4],
    [checksumPairs, 4],
    [modeFits, 5],
    [hasTitle, 1],
  ];
  const count = (...signs: boolean[]): number => (startsInRom ? signs.filter(Boolean).length : 0);
  return {
    header: { map, title, saveRamBytes: ramPower > 0 && ramPower <= MAX_RAM_POWER ? 1024 << ramPower : 0 },
    romBytes: romPower <= MAX_ROM_POWER ? 1024 << romPower : 0,
    score: evidence.reduce((total, [holds, weight]) => total + (holds ? weight : 0), 0),
    signs: count(startsInRom, checksumPairs, modeFits && sizesFit, hasTitle, opensWell),
    convincing: count(checksumPairs, modeFits && sizesFit, hasTitle || opensWell) >= 2,
  };
}

/** The best of the places that `rom` is large enough to have. No one sign is trusted: each is often wrong. */
export function bestCandidate(rom: Uint8Array): Candidate | undefined {
  return PLACES.filter(({ offset }) => offset + HEADER_BYTES <= rom.length)
    .map((place) => judge(rom, place))
    .sort((first, second) => second.score - first.score)[0];
}
