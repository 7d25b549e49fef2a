import type { Variant, Widths } from '@cpu65/core';
import { addressText, BANK_SIZE } from '../address.js';
import { BREAK, SIZE_PREFIXES, WITH_SIGNATURE, type AddressSize } from '../ca65.js';
import { resolveVariant } from '../family.js';
import { dialectFor, type Spelling } from './dialect.js';
import {
  bytesAsOperand,
  fieldsOf,
  fillTemplate,
  numberText,
  signedValue,
  type Field,
  type Instruction,
} from './instruction.js';
import type { FormatOptions } from './listing.js';
import { SourceNames } from './source-names.js';

const INDENT = ' '.repeat(8);
const COMMENT_COLUMN = 24;

/**
 * Writes instructions as source that both `assemble` and ca65 turn back into the same bytes. Branch targets get
 * labels. An opcode that its text would not give back, such as a second encoding of NOP, is written as `.byte`.
 *
 * @example
 * ```ts
 * import { assemble, disassemble, formatSource } from '@cpu65/tools';
 *
 * const source = formatSource(disassemble(Uint8Array.of(0xca, 0xd0, 0xfd), '6502', { at: 0x400 }), '6502');
 * console.log(source, assemble(source, '6502').bytes);
 * ```
 */
export function formatSource(
  instructions: readonly Instruction[],
  variant: Variant | string,
  { symbols }: FormatOptions = {},
): string {
  const chip = resolveVariant(variant);
  const dialect = dialectFor(chip, new Set(instructions.map(({ bytes }) => bytes[0]!)));
  const names = new SourceNames(instructions, symbols);
  const body: string[] = [];
  let previous: Instruction | undefined;

  for (const instruction of instructions) {
    const { address, bytes, widths, truncated } = instruction;
    if (!previous || previous.address + previous.bytes.length !== address) {
      body.push('', `${INDENT}.org ${addressText(address)}`);
    }
    if (chip.widths.length > 1)
      body.push(...widthDirectives(previous?.widths, widths).map((text) => INDENT + text));
    const label = names.nameOf(address);
    if (label) body.push(`${label}:`);
    const spelling = truncated ? undefined : dialect.spellings[bytes[0]!];
    const statements = spelling ? asInstruction(instruction, spelling, names) : [asData(instruction)];
    body.push(...statements.map((text) => INDENT + text));
    previous = instruction;
  }
  return [`${INDENT}.setcpu "${dialect.name}"`, ...names.constants(), ...body, ''].join('\n');
}

function widthDirectives(before: Widths | undefined, { m, x }: Widths): string[] {
  return [...(m === before?.m ? [] : [`.a${m}`]), ...(x === before?.x ? [] : [`.i${x}`])];
}

function asData({ bytes, text, truncated }: Instruction): string {
  const data = `.byte ${bytesAsOperand(bytes)}`;
  return truncated ? data : `${data.padEnd(COMMENT_COLUMN)}; ${text}`;
}

function asInstruction(
  instruction: Instruction,
  { mnemonic, sizes }: Spelling,
  names: SourceNames,
): string[] {
  const { address, bytes, info } = instruction;
  const signature = (): string => bytesAsOperand(bytes.slice(1));
  if (mnemonic === BREAK) return [BREAK, `.byte ${signature()}`];
  if (WITH_SIGNATURE.includes(mnemonic)) return [`${mnemonic} ${signature()}`];

  const fields = fieldsOf(instruction);
  let prefix = '';
  const texts = fields.map((field) => {
    const named = field.addresses.find((meant) => names.nameOf(meant));
    const text = named === undefined ? numberText(field) : names.nameOf(named)!;
    if (field.kind === 'relative')
      return text + wrapCorrection(address + bytes.length + signedValue(field), field);
    if (needsPrefix(field, sizes, named !== undefined && names.isLabel(named))) {
      prefix = SIZE_PREFIXES[field.size as AddressSize];
    }
    return named === undefined || named === field.value ? text : `.loword(${text})`;
  });
  return [`${mnemonic} ${prefix}${fillTemplate(info.mode.template, texts)}`.trimEnd()];
}

/** The chip wraps a branch around its bank, but ca65 only subtracts. */
function wrapCorrection(unwrapped: number, { addresses: [target] }: Field): string {
  return unwrapped === target ? '' : `${unwrapped > target! ? '+' : '-'}$${BANK_SIZE.toString(16)}`;
}

/** An assembler takes the smallest size that holds the value, or two bytes for a label that it has yet to reach. */
function needsPrefix({ size, value }: Field, sizes: readonly number[], isLabel: boolean): boolean {
  if (sizes.length === 1) return false;
  return sizes.some((other) => other < size && value < 256 ** other) || (isLabel && size !== 2);
}
