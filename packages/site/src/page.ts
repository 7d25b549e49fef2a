import { hex } from '@cpu65/core';

/** One page of the reference. They all lie in one folder, so a link to another is just `slug.html`. */
export interface Page {
  readonly slug: string;
  readonly title: string;
  /** The word that a search should find this page by before any other. */
  readonly keyword?: string;
  readonly markdown: string;
  readonly children?: readonly Page[];
}

/** Text that is safe as a file name or an anchor. */
export function slugOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d]+/g, '-');
}

/** The address of a mnemonic's page, or of one opcode's cycles on it. */
export function instructionUrl(mnemonic: string, opcode?: number): string {
  return `${slugOf(mnemonic)}.html${opcode === undefined ? '' : `#${opcodeAnchor(opcode)}`}`;
}

export function opcodeAnchor(opcode: number): string {
  return `opcode-${hex(opcode, 2).toLowerCase()}`;
}

/** Brackets are all that tells some modes apart, so they are spelt out. */
export function modeAnchor(name: string): string {
  return `mode-${slugOf(name.replace(')', ' indirect').replace(']', ' indirect long').replace(/[([]/, ''))}`;
}
