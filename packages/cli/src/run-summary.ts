import { hex, type RegisterValues } from '@cpu65/core';
import type { RunResult } from '@cpu65/machines';
import type { SymbolTable } from '@cpu65/tools';
import { errorColors, printableLines } from './output.js';

const HALTS = { running: '', waiting: 'WAI with no interrupt to come', stopped: 'STP', jammed: 'JAM' };

/** Two lines: why and when a run ended, and the registers. */
export function runSummary(result: RunResult, symbols: SymbolTable): string {
  const { cycles, seconds, registers } = result;
  const speed = `${seconds.toFixed(2)} s, ${(cycles / seconds / 1e6 || 0).toFixed(1)} MHz`;
  const cause = errorColors.bold(causeOf(result, symbols));
  return `${cause} after ${cycles} cycles (${speed})\n${errorColors.dim(registersText(registers))}\n`;
}

function causeOf({ reason, machine, registers }: RunResult, symbols: SymbolTable): string {
  const name = symbols.nameAt(((registers.pbr ?? 0) << 16) | registers.pc);
  const place = `$${pcText(registers)}${name === undefined ? '' : ` (${printableLines(name)})`}`;
  return {
    exit: `exit with code ${machine.exitCode}`,
    halt: `halt on ${HALTS[machine.cpu.status]}`,
    until: `ran until ${place}`,
    limit: 'cycle limit reached',
    trap: `trap at ${place}, which jumps to itself,`,
    abort: 'interrupted',
  }[reason];
}

function pcText({ pbr, pc }: RegisterValues): string {
  return pbr === undefined ? hex(pc, 4) : `${hex(pbr, 2)}:${hex(pc, 4)}`;
}

function registersText(registers: RegisterValues): string {
  const { a, x, y, s, p, d = 0, dbr = 0, e } = registers;
  const digits = e === undefined ? 2 : 4;
  const common = Object.entries({ A: a, X: x, Y: y, S: s }).map(
    ([name, value]) => `${name}=${hex(value, digits)}`,
  );
  const wide = e === undefined ? '' : ` D=${hex(d, 4)} DBR=${hex(dbr, 2)} E=${e}`;
  return `PC=${pcText(registers)} ${common.join(' ')} P=${hex(p, 2)}${wide}`;
}
