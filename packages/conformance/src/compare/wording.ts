import { hex, type OpcodeInfo, type Variant } from '@cpu65/core';

const NUMBERS = ['no', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

export const byteText = (value: number): string => `$${hex(value, 2)}`;
export const addressText = (address: number): string => `$${hex(address, address > 0xffff ? 6 : 4)}`;

/** Such as `one cycle` or `two cycles`. */
export function cyclesText(count: number): string {
  return `${NUMBERS[count] ?? count} cycle${count === 1 ? '' : 's'}`;
}

/** Such as `a, b and c`. */
function listText(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

/** Such as `ADC absolute,X`. */
export function meaningText({ mnemonic, mode }: OpcodeInfo): string {
  return mode.template === ''
    ? mnemonic
    : `${mnemonic} ${mode.operands.length > 0 ? mode.name : mode.template}`;
}

/**
 * What to call `group` in a comparison of `all`, such as `the 6502 and 65816`. A part number is enough where no
 * variant outside the group has it too.
 */
export function groupName(group: readonly Variant[], all: readonly Variant[]): string {
  const partNumber = ({ name }: Variant): string => /\b\w*\d\w*$/.exec(name)?.[0] ?? name;
  const taken = all.filter((variant) => !group.includes(variant)).map(partNumber);
  const names = group.map((variant) =>
    taken.includes(partNumber(variant)) ? variant.name : partNumber(variant),
  );
  return `the ${listText([...new Set(names)])}`;
}
