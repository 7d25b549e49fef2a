import type { LogEntry } from './log-entry.js';

/** `C000`, `808000`, `$80:8000`, `$80/8000`, `0xC000`, `C000h`; FCEUX adds a colon, and may join the opcode to it. */
const PADDED = /^[-*.:@]?(?:\$|0x)?(?:([\dA-F]{2})([:/]\$?)?)?([\dA-F]{4})h?(?::([\dA-F]{2})?)?$/i;
/** One or two digits would be a byte. */
const MARKED = /^(?:\$|0x)(?:00)?([\dA-F]{3,6}):?$/i;
const ANY_HEX = /^(?:\$|0x)?(?:00)?([\dA-F]{1,6})$/i;
/** A label may be spelt in hexadecimal digits, as `Facade` is; no emulator mixes the cases of an address. */
const MIXED_CASE_LETTERS = /^(?=.*[a-f])(?=.*[A-F])[a-fA-F]+:?$/;

/** An address as a log writes it. */
export interface AddressWord {
  readonly address: number;
  /** A bank that is written apart from the rest. */
  readonly bank?: number;
  /** The byte that is joined to it. */
  readonly opcode?: number;
}

/** The address that `word` spells, if it has the look of one. */
export function addressIn(word: string): AddressWord | undefined {
  const match = PADDED.exec(word);
  if (!match) return plainAddress(MARKED, word);
  if (MIXED_CASE_LETTERS.test(word)) return undefined;
  const [, bank = '', separator, offset, opcode] = match;
  return {
    address: parseInt(separator ? offset! : bank + offset!, 16),
    bank: separator ? parseInt(bank, 16) : undefined,
    opcode: opcode ? parseInt(opcode, 16) : undefined,
  };
}

/** After `PC:`, any hexadecimal number is an address. */
export function addressAfterKey(word: string): AddressWord | undefined {
  return plainAddress(ANY_HEX, word) ?? addressIn(word);
}

function plainAddress(pattern: RegExp, word: string): AddressWord | undefined {
  const digits = pattern.exec(word)?.[1];
  return digits ? { address: parseInt(digits, 16) } : undefined;
}

/** On an 8-bit chip a bank is the cartridge's, and no part of PC. */
export function setAddress(entry: LogEntry, address: number, bank: number | undefined): void {
  entry.pc = entry.bits === 16 && bank !== undefined ? (bank << 16) | address : address;
  if (entry.bits === 8 && bank !== undefined) entry.romBank = bank;
}
