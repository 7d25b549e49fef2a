import type { Width } from '@cpu65/core';
import { inBankOf } from '../address.js';
import { decodeInstruction } from '../disassembler/decode.js';
import type { Machine } from '../machine.js';

/** A routine that is longer than this may lead anywhere. */
const MAX_STEPS = 2000;
const FLAGS = { m: 0x20, x: 0x10 } as const;

/** One way through a routine. A width is `undefined` where nothing has shown it. */
interface Path {
  readonly address: number;
  readonly m: Width | undefined;
  readonly x: Width | undefined;
  /** Pushes less pulls. */
  readonly pushes: number;
}

/**
 * Whether the routine at `entry` may come to a place before it returns. It says no only if it has followed every
 * path to its end, and so a call to that routine is over.
 */
export function mayReach(machine: Machine, entry: number, isPlace: (address: number) => boolean): boolean {
  const paths: Path[] = [{ address: entry, m: undefined, x: undefined, pushes: 0 }];
  const seen = new Set<string>();
  for (let path; (path = paths.pop());) {
    const key = `${path.address} ${path.m} ${path.x}`;
    if (seen.has(key)) continue;
    if (isPlace(path.address) || seen.add(key).size > MAX_STEPS) return true;
    const next = pathsAfter(path, machine);
    if (!next) return true;
    paths.push(...next);
  }
  return false;
}

/** `undefined` if the code does not show where it goes. */
function pathsAfter(path: Path, machine: Machine): Path[] | undefined {
  const { address, m, x } = path;
  const { variant } = machine;
  const hasWidths = variant.widths.length > 1;
  const options = hasWidths ? { widths: { m: m ?? 8, x: x ?? 8, emulation: false } } : {};
  const { info, bytes, target, mnemonic } = decodeInstruction(machine, address, variant, options);
  const sizedBy = info.mode.operands[0]?.bytes;
  if (hasWidths && typeof sizedBy === 'string' && !path[sizedBy])
    return [8, 16].map((width) => ({ ...path, [sizedBy]: width }));

  // An address that the routine has pushed, or a stack that it has moved, makes a return into a jump.
  if (info.flow === 'return') return path.pushes > 0 ? undefined : [];
  if (mnemonic === 'TXS' || mnemonic === 'TCS') return undefined;
  // A wrong guess at a width most often runs into BRK.
  if (info.flow === 'interrupt' && hasWidths && mnemonic === 'BRK') return [];

  const widthAfter = (register: keyof typeof FLAGS): Width | undefined => {
    if (info.flow === 'call' || mnemonic === 'PLP' || mnemonic === 'XCE') return undefined;
    if ((mnemonic !== 'REP' && mnemonic !== 'SEP') || !(bytes[1]! & FLAGS[register])) return path[register];
    return mnemonic === 'REP' ? 16 : 8;
  };
  const pushes = path.pushes + (/^P[HE]/.test(mnemonic) ? 1 : mnemonic.startsWith('PL') ? -1 : 0);
  const to = (next: number): Path => ({ address: next, m: widthAfter('m'), x: widthAfter('x'), pushes });
  const onward = to(inBankOf(address, address + bytes.length));
  if (info.flow !== 'jump' && info.flow !== 'branch') return [onward];
  if (target === undefined) return undefined;
  return info.flow === 'jump' || mnemonic === 'BRA' || mnemonic === 'BRL'
    ? [to(target)]
    : [to(target), onward];
}
