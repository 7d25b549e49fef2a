// What run() and step() have in common: the frame around a network of opcodes, and tables indexed by `key`.
import { Sequence } from '../engine/positions.js';
import { finishByCycles } from '../engine/hand-over.js';
import type { Network, Path } from './network.js';
import { block, mentions } from './printer.js';
import type { Routine } from './routines.js';
import { stagesOf } from './stages.js';
import type { Target } from './target.js';

/** Every opcode under every setting of the widths. */
export function opcodePaths(target: Target, locateApart: boolean): Path[] {
  return target.routines
    .filter(({ sequence }) => sequence < Sequence.irq)
    .map((routine) => ({ routine, stages: stagesOf(target, routine, locateApart) }));
}

/** Source that defines a table with a number for each key. */
export function keyTable(name: string, numbers: Iterable<readonly [Routine, number]>): string {
  const table: number[] = [];
  for (const [{ widths, sequence }, number] of numbers) table[(widths << 8) | sequence] = number;
  return `const ${name} = new Int32Array([${table.join()}]);`;
}

/** Source lines that run the opcode `key` from its second cycle on, by its entry in the table `routes`. */
export function printOpcode(target: Target, { lines, routeBits }: Network, routes: string): string[] {
  const latches = ['address', 'pointer', 'data'].map((latch) => (mentions(lines, latch) ? latch : 0));
  const handOver = `return ${target.link(finishByCycles)}(s, key, left, ${latches.join(', ')});`;
  return [
    ...(routeBits > 0 ? [`const route = ${routes}[key];`] : []),
    ...block('instruction:', mentions(lines, 'left') ? [...block('unpolled:', lines), handOver] : lines),
  ];
}
