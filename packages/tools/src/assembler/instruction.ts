import { operandBytes, type Operand, type Widths } from '@cpu65/core';
import { addressText, BANK_SIZE, inBankOf } from '../address.js';
import { BREAK } from '../ca65.js';
import { FileError } from '../file-error.js';
import { widthsAfterFlagChange } from '../widths.js';
import { checkMnemonic, chooseForm } from './choose-form.js';
import type { AssemblerState, LineContext } from './context.js';
import { IDENTIFIER } from './cursor.js';
import { evaluate, type Expression } from './expression.js';
import { instructionSetOf } from './instruction-set.js';
import { parseOperand } from './operand.js';
import { bytesText, dataEncoder, valueText, type Encoder } from './output.js';

/** Assembles the instruction at the cursor. */
export function assembleInstruction(line: LineContext): void {
  const { cursor, state } = line;
  const { output, variant } = state;
  const { place } = cursor;
  const written = cursor.take(IDENTIFIER) ?? cursor.failExpecting('an instruction, a directive or a label');
  checkMnemonic(written, state, place);
  const mnemonic = written.toUpperCase();
  const operand = parseOperand(line);
  if (mnemonic === BREAK && operand.shape === '') {
    output.fill(instructionSetOf(variant).get(BREAK)![0]!.opcode, 1, place);
    return;
  }

  const { opcode, info, valueIndexes } = chooseForm(mnemonic, operand, state);
  const { address } = output;
  const sizes = info.mode.operands.map((field) => operandBytes(field, widthsOf(state)));
  const next = sizes.reduce((end, size) => end + size, address + 1);
  output.fill(opcode, 1, place);
  info.mode.operands.forEach((field, index) => {
    const value = operand.values[valueIndexes[index]!]!;
    const size = sizes[index]!;
    if (field.kind === 'relative') output.field(size, value, distanceEncoder(size, address, next));
    else if (field.kind === 'immediate') output.field(size, value, immediateEncoder(field, size, state));
    else if (field.kind !== 'bank') output.field(size, value, addressEncoder(size, state));
    else
      output.field(size, value, operand.shape.includes('#') ? addressEncoder(1, state) : bankEncoder(value));
  });
  if (state.smart) followFlags(info.mnemonic, operand.values[0], state);
}

/** `.a16` outlasts a `.setcpu`, but means nothing to an 8-bit chip. */
function widthsOf({ variant, widths }: AssemblerState): Pick<Widths, 'm' | 'x'> {
  return variant.widths.length > 1 ? widths : variant.widths[0]!;
}

function followFlags(mnemonic: string, operand: Expression | undefined, state: AssemblerState): void {
  const mask = operand && evaluate(operand);
  if (typeof mask === 'bigint') state.widths = widthsAfterFlagChange(state.widths, mnemonic, Number(mask));
}

function immediateEncoder({ bytes }: Operand, size: number, { variant }: AssemblerState): Encoder {
  const couldBeWider = typeof bytes === 'string' && size === 1 && variant.widths.length > 1;
  return dataEncoder(
    size,
    couldBeWider ? `; if the register is 16 bits wide, say ${bytes === 'm' ? '.a16' : '.i16'}` : '',
  );
}

function addressEncoder(size: number, { variant }: AssemblerState): Encoder {
  return (value, place) => {
    if (value >= 0 && value < 256 ** size) return value;
    const isFar = size === 2 && value > 0 && value < 2 ** variant.addressBits;
    const hint = isFar ? '; write f: for a long address, or .loword() to leave out the bank' : '';
    throw new FileError(`the address ${valueText(value)} does not fit in ${bytesText(size)}${hint}`, place);
  };
}

function distanceEncoder(size: number, address: number, next: number): Encoder {
  const reach = 256 ** size / 2;
  return (target, place) => {
    if (target - next >= -reach && target - next < reach) return target - next;
    if (inBankOf(address, target) !== target) {
      throw new FileError(`${valueText(target)} is outside the bank of ${addressText(address)}`, place);
    }
    const wrapped = ((target - next + BANK_SIZE * 1.5) % BANK_SIZE) - BANK_SIZE / 2;
    if (wrapped >= -reach && wrapped < reach) return wrapped;
    const distance = `${addressText(target)} is ${target - next} bytes away`;
    throw new FileError(
      `branch out of range: ${distance}, and the reach is -${reach} to ${reach - 1}`,
      place,
    );
  };
}

/** With no `#`, ca65 takes the bank of an address. Older source gives the bank itself, as a number or with `^`. */
function bankEncoder({ terms }: Expression): Encoder {
  const last = terms.at(-1)!;
  const isPlainlyBank = typeof last === 'bigint' || ('size' in last && last.size === 1);
  return (value, place) => {
    if (value < 0 || value >= 2 ** 24) throw new FileError(`${valueText(value)} is not an address`, place);
    if (value > 0xff) return value >> 16;
    if (isPlainlyBank || value === 0) return value;
    throw new FileError(`${valueText(value)} may be a bank or an address; write #bank or #^address`, place);
  };
}
