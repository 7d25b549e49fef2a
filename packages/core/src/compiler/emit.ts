import { instructionsOf, type Definition } from '../definition/definition.js';
import { stopped, waiting } from '../definition/interrupts.js';
import { Sequence } from '../engine/positions.js';
import { Specializer } from '../engine/specializer.js';
import { TreeNumbers } from '../tree/inspect.js';
import { emitCycleEngine } from './cycle-engine.js';
import { emitInstructionEngine } from './instruction-engine.js';
import { packTree } from './pack.js';
import { routinesOf } from './routines.js';
import { block, claimName } from './source.js';

/** An engine's source, not yet tied to the functions that it calls. */
export interface Emitted {
  /** Statements that define `engine`. */
  readonly lines: readonly string[];
  /** What the statements expect to find under each name. */
  readonly links: ReadonlyMap<object, string>;
}

/** The names that the emitters use themselves. */
const RESERVED = `s bus byte at clock left key opcode position sequence traps next address pointer data
  run step enter tick state specializer stateSource route family families familyOf runRoutes stepRoutes
  sequences cycles cycleTable engine`.split(/\s+/);

function opcodesThatCanLoop(definition: Definition): number[] {
  const flows = ['jump', 'branch', 'call', 'interrupt'];
  return instructionsOf(definition).flatMap(({ flow }, opcode) => (flows.includes(flow) ? [opcode] : []));
}

function idleHalts({ sequences }: Definition): number[] {
  return [
    ...(sequences.waiting === waiting ? [Sequence.waiting] : []),
    ...(sequences.stopped === stopped ? [Sequence.stopped] : []),
  ];
}

/**
 * @param suggestName - A readable name for something that the engine links to.
 * @param withTree - Whether the engine carries what the recompiler needs.
 */
export function emitEngine(
  definition: Definition,
  suggestName: (target: object) => string,
  withTree = true,
): Emitted {
  const names = new Set(RESERVED);
  const links = new Map<object, string>();
  const link = (target: object): string => {
    if (!links.has(target)) links.set(target, claimName(names, [suggestName(target)]));
    return links.get(target)!;
  };

  const { id, rules } = definition;
  const target = { definition, routines: routinesOf(definition), trees: new TreeNumbers(), link, names };
  const lines = [
    `const specializer = new ${link(Specializer)}();`,
    'const stateSource = specializer.source;',
    ...emitInstructionEngine(target),
    ...emitCycleEngine(target),
    ...block(
      'const engine =',
      [
        `id: ${JSON.stringify(id)},`,
        `decimal: ${link(rules.decimal)},`,
        `pollDelay: ${rules.pollDelay},`,
        `canLoop: [${opcodesThatCanLoop(definition).join()}],`,
        `idleHalts: [${idleHalts(definition).join()}],`,
        ...(withTree ? [`tree: ${JSON.stringify(packTree(definition, target.routines))},`] : []),
        'cycleTable, specializer, run, step, enter, tick,',
      ],
      ';',
    ),
  ];
  return { lines, links };
}
