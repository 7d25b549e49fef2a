// Emits the engine behind run() and step(): a small function for every routine, and tables to call them through.
import { compileRoutines, opcodeKey, sequenceKey, tableOf } from './compiled.js';
import { FunctionPool, stateFunction } from './printer.js';
import { emitRunLoop } from './run-loop.js';
import { fetchKey, PASS_OPCODE, type Target } from './target.js';

/** Source lines that define `run`, `step` and `enter`. */
export function emitInstructionEngine(target: Target): string[] {
  const pool = new FunctionPool(target.names);
  const compiled = compileRoutines(target, pool);
  const functions = (place: typeof opcodeKey): string =>
    tableOf(compiled, place)
      .map((entry) => entry?.name ?? 'null')
      .join(', ');
  // Small enough for V8 to inline into the host's loop.
  const step = [
    'const bus = s.bus;',
    `const key = ${fetchKey(target)};`,
    's.clock++;',
    PASS_OPCODE,
    'opcodes[key](s);',
  ];
  return [
    ...pool.lines,
    `const opcodes = [${functions(opcodeKey)}];`,
    `const sequences = [${functions(sequenceKey)}];`,
    'const enter = (s, sequence) => sequences[(s.widths << 3) | (sequence & 7)](s);',
    ...stateFunction('step', step),
    ...emitRunLoop(target, compiled),
  ];
}
