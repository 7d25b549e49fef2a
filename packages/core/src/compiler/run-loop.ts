// Emits run(): one loop with every opcode in it. They share their bus calls, so that V8's budget for inlining reaches
// most of the cycles that a program spends.
import { runInSteps } from '../engine/supervisor.js';
import { networkOf, type Network } from './network.js';
import { keyTable, opcodePaths, printOpcode } from './opcode-body.js';
import { block, declarations, residentFunction } from './printer.js';
import { COUNT_CYCLE, TAKE_BUS_AND_CLOCK } from './straight-line.js';
import { fetchKey, hasWidths, PASS_OPCODE, type Target } from './target.js';

/** V8 never optimises more than 60 kB of bytecode, and makes about 0.7 bytes of each character that counts. */
const MOST_CHARACTERS = 75_000;

/**
 * V8 compiles a second, slower version of a function for entry in mid-loop, and may then keep to that one for good.
 * For a loop this deep it waits longer than a slice lasts, and so never does.
 */
const LOOP_DEPTH = 5;

function fitsInOneLoop({ lines, routeBits }: Network): boolean {
  return routeBits < 32 && lines.join('\n').replace(/\/\/.*|\s/g, '').length <= MOST_CHARACTERS;
}

/** Source lines that define `run`. They come after `step`. */
export function emitRunLoop(target: Target): string[] {
  const network = networkOf(opcodePaths(target, hasWidths(target)));
  if (!fitsInOneLoop(network)) return [`const run = ${target.link(runInSteps)};`];

  const instruction = [
    `const key = ${fetchKey(target)};`,
    COUNT_CYCLE,
    PASS_OPCODE,
    ...printOpcode(target, network, 'runRoutes'),
    // `Traps.lets`, written out, as V8 would spend the budget for inlining on it.
    ...block('if (s.traps !== undefined)', [
      `const traps = s.traps, next = ${hasWidths(target) ? 's.programBank | s.pc' : 's.pc'};`,
      's.opcode = key & 0xff;',
      'if (clock >= s.limit || traps.marks[s.pc] !== 0) return;',
      'if (next === traps.last && traps.loops[key & 0xff] !== 0) return;',
      'traps.last = next;',
    ]),
  ];
  return [
    keyTable('runRoutes', network.routes),
    ...residentFunction('run', [
      ...TAKE_BUS_AND_CLOCK,
      // Loops that begin at the same place would count as one.
      'for (;;) { clock = s.clock; '.repeat(LOOP_DEPTH).trim(),
      ...block('do', [...declarations(instruction), ...instruction], ' while (clock < s.limit);'),
      `return; ${'}'.repeat(LOOP_DEPTH)}`,
    ]),
  ];
}
