import { hex, type RegisterValues } from '@cpu65/core';

/** Such as `$0F`, with at least `digits`, and always whole bytes. */
export function dollars(value: number, digits: number): string {
  const text = hex(value, digits);
  return `$${text.length % 2 === 1 ? '0' : ''}${text}`;
}

/** Such as `1 opcode` or `1,024 instructions`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** P as letters, capitals for the flags that are set. M and X show only in native mode. */
export function flagLetters({ p, e }: RegisterValues): string {
  const letters = [...(e === 0 ? 'nvmxdizc' : 'nv--dizc')];
  return letters.map((letter, place) => (p & (0x80 >> place) ? letter.toUpperCase() : letter)).join('');
}
