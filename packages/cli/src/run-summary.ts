import { hex, type RegisterValues, type Variant } from '@cpu65/core';
import type { RunResult } from '@cpu65/machines';
import { Mirrors, ownRegistersText, printable, type SymbolTable } from '@cpu65/tools';
import { errorColors, printableLines } from './output.js';

const HALTS = { running: '', waiting: 'WAI with no interrupt to come', stopped: 'STP', jammed: 'JAM' };

/** Why and when a run ended, the registers, and what the machine has to add. */
export function runSummary(result: RunResult, symbols: SymbolTable): string {
  const { cycles, seconds, registers, machine } = result;
  const speed = `${seconds.toFixed(2)} s, ${(cycles / seconds / 1e6 || 0).toFixed(1)} MHz`;
  const cause = errorColors.bold(causeOf(result, symbols.through(new Mirrors(machine))));
  const details = Object.entries(machine.details?.() ?? {}).map(([name, value]) =>
    printable(`${name}: ${value}`),
  );
  const lines = [
    `${cause} after ${cycles} cycles (${speed})`,
    errorColors.dim(registersText(registers, machine.variant)),
  ];
  return `${[...lines, ...details].join('\n')}\n`;
}

/** What `--json` prints. `details` and `notes` are there only if there are any. */
export function runJson(
  { reason, cycles, registers, machine }: RunResult,
  output: string,
  notes: string[],
): object {
  const details = machine.details?.() ?? {};
  return {
    // Ctrl-C is a limit set by hand; the exit status tells the two apart.
    reason: reason === 'abort' ? 'limit' : reason,
    cycles,
    registers,
    output,
    ...(Object.keys(details).length > 0 && { details }),
    ...(notes.length > 0 && { notes }),
  };
}

function causeOf({ reason, note, machine, registers }: RunResult, symbols: SymbolTable): string {
  const name = symbols.nameAt(((registers.pbr ?? 0) << 16) | registers.pc);
  const place = `$${pcText(registers)}${name === undefined ? '' : ` (${printableLines(name)})`}`;
  return {
    exit: `exit with code ${machine.exitCode}`,
    halt: `halt on ${HALTS[machine.cpu.status]}`,
    until: `ran until ${place}`,
    limit: 'cycle limit reached',
    trap: note ? `trap at ${place}` : `trap at ${place}, which jumps to itself,`,
    abort: 'interrupted',
  }[reason];
}

function pcText({ pbr, pc }: RegisterValues): string {
  return pbr === undefined ? hex(pc, 4) : `${hex(pbr, 2)}:${hex(pc, 4)}`;
}

function registersText(registers: RegisterValues, variant: Variant): string {
  const { a, x, y, s, p, d = 0, dbr = 0, e } = registers;
  const digits = e === undefined ? 2 : 4;
  const common = Object.entries({ A: a, X: x, Y: y, S: s }).map(
    ([name, value]) => `${name}=${hex(value, digits)}`,
  );
  const wide = e === undefined ? '' : ` D=${hex(d, 4)} DBR=${hex(dbr, 2)} E=${e}`;
  return `PC=${pcText(registers)} ${common.join(' ')} P=${hex(p, 2)}${wide}${ownRegistersText(variant, registers, '=')}`;
}
