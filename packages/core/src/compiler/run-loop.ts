// Emits run(). The shortest routines are written out in its loop, where a call would cost as much as the work.
import type { Cycle } from '../definition/steps.js';
import { MAX_CYCLES, SEQUENCE_COUNT } from '../engine/engine.js';
import { hex } from '../hex.js';
import { COUNT_CYCLE, opcodeKey, printBody, tableOf, type Compiled } from './compiled.js';
import { block, declarations, indent, POLL_IS_DUE, stateFunction } from './printer.js';
import { cyclesIn, type Routine } from './routines.js';
import { fetchKey, hasWidths, PASS_OPCODE, type Target } from './target.js';

/**
 * How many cycles run() may have written out. Each is about 80 bytes of bytecode, and V8 never optimises a function
 * of more than 60 kB.
 */
const WRITTEN_OUT_CYCLES = 500;

/**
 * When a poll may find something, the cycle engine finishes the instruction. Were each case to poll for itself, V8
 * would recompile the whole loop for every one that an interrupt met for the first time.
 */
const HAND_OVER = [
  's.address = address;',
  's.pointer = pointer;',
  's.data = data;',
  `s.position = ((key >> 8) * ${SEQUENCE_COUNT} + (key & 0xff)) * ${MAX_CYCLES} + cycle;`,
  'do tick(s); while (s.position !== 0);',
  'clock = s.clock;',
];

/** The documented opcodes that are shortest at 8 bits, in all their widths, for as long as there is room. */
function chooseWrittenOut(target: Target, compiled: readonly Compiled[]): Compiled[] {
  const length = ({ routines }: Compiled): number => {
    const { sequence, widths } = routines.at(-1)!;
    const certain = target.routines[sequence]!.steps.filter(({ kind }) => kind === 'cycle').length;
    // A 65816 does most of its work in native mode.
    return hasWidths(target) && widths === 0 ? certain + 2 : certain;
  };
  const isDocumented = ({ sequence }: Routine): boolean =>
    target.definition.opcodes[sequence]?.standing === 'documented';
  let room = WRITTEN_OUT_CYCLES;
  return compiled
    .filter(({ callsOut, routines }) => !callsOut && routines.some(isDocumented))
    .sort((left, right) => length(left) - length(right))
    .filter(({ routines }) => (room -= 1 + cyclesIn(routines[0]!.steps).length) >= 0);
}

function printCase(target: Target, { name, routines }: Compiled, index: number): string[] {
  const { steps } = routines[0]!;
  const poll = (cycle: Cycle): string =>
    `if (${POLL_IS_DUE}) { cycle = ${1 + cyclesIn(steps).indexOf(cycle)}; break; }`;
  const labels = hasWidths(target) ? [index + 1] : routines.map(({ sequence }) => `0x${hex(sequence, 2)}`);
  return [
    `${labels.map((label) => `case ${label}:`).join(' ')} // ${name}`,
    ...indent([...printBody(steps, target.link, poll), 'continue;']),
  ];
}

/** Source lines that define `run`. They come after the table `opcodes`. */
export function emitRunLoop(target: Target, compiled: readonly Compiled[]): string[] {
  const writtenOut = chooseWrittenOut(target, compiled);
  const cases = [
    ...writtenOut.flatMap((entry, index) => printCase(target, entry, index)),
    ...['default:', ...indent(['opcodes[key](s);', 'clock = s.clock;', 'continue;'])],
  ];
  // V8 makes a jump table only of a dense switch, so the 65816's 1,280 keys are first mapped to case numbers.
  const caseNumbers = tableOf(writtenOut, opcodeKey).map((entry) =>
    entry ? writtenOut.indexOf(entry) + 1 : 0,
  );
  const caseTable = [
    'const caseOf = new Uint16Array(opcodes.length);',
    `caseOf.set([${caseNumbers.join()}]);`,
  ];
  const instruction = [
    `const key = ${fetchKey(target)};`,
    COUNT_CYCLE,
    PASS_OPCODE,
    ...block(`switch (${hasWidths(target) ? 'caseOf[key]' : 'key'})`, cases),
    ...HAND_OVER,
  ];
  const loop = block('do', [...declarations(instruction), ...instruction], ' while (clock < s.limit);');
  return [
    ...(hasWidths(target) ? caseTable : []),
    ...stateFunction('run', ['const bus = s.bus;', 'let clock = s.clock;', ...loop]),
  ];
}
