import type { RegisterValues } from '@cpu65/core';

/** The state before one instruction, as far as a line of a log gives it. */
export interface LogEntry extends Partial<Omit<RegisterValues, 'pbr'>> {
  /** The width of the log's registers: 16 for a 65816. */
  bits: 8 | 16;
  /** With the bank, on a 65816. Absent if the line has none that could be read. */
  pc?: number;
  /** The name that stands in place of the address. */
  label?: string;
  /** The cartridge's bank that FCEUX can put before a 16-bit address. */
  romBank?: number;
  /** In capitals. It is never compared, but tells a loop that waits from one that counts. */
  mnemonic?: string;
  bytes?: readonly number[];
  /** A running count of CPU cycles. */
  cycles?: number;
  /** The video dot that older nestest logs call `CYC`. */
  dot?: number;
  /** The video line. */
  v?: number;
  /** The position in the video line, in whatever unit the emulator likes. */
  h?: number;
  /** That unit, if the log shows which it is. A dot of the SNES is four master clocks. */
  hUnit?: 'dots' | 'clocks';
  /** The keys of the line that were not read, such as a variant's own registers. A report names the first line's. */
  unread?: readonly string[];
}

/**
 * Reads one line of a log. It gives `undefined` for a line that is not an instruction in its format, and throws a
 * `Cpu65Error` for one that is but is damaged.
 */
export type LogLineReader = (line: string) => LogEntry | undefined;
