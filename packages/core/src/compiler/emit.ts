import type { Definition } from '../definition/definition.js';
import { Residence } from '../engine/residence.js';
import { emitCycleEngine } from './cycle-engine.js';
import { emitInstructionEngine } from './instruction-engine.js';
import { block, claimName } from './printer.js';
import { routinesOf } from './routines.js';

/** An engine's source, not yet tied to the functions that it calls. */
export interface Emitted {
  /** Statements that define `engine`. */
  readonly lines: readonly string[];
  /** What the statements expect to find under each name. */
  readonly links: ReadonlyMap<object, string>;
}

/** The names that the emitters use themselves. */
const RESERVED = `s bus byte at clock left key opcode position sequence address pointer data
  run step enter tick state residence door route family families familyOf runRoutes stepRoutes
  sequences cycles cycleTable engine`.split(/\s+/);

/** @param suggestName - A readable name for something that the engine links to. */
export function emitEngine(definition: Definition, suggestName: (target: object) => string): Emitted {
  const names = new Set(RESERVED);
  const links = new Map<object, string>();
  const link = (target: object): string => {
    if (!links.has(target)) links.set(target, claimName(names, [suggestName(target)]));
    return links.get(target)!;
  };

  const { id, rules } = definition;
  const target = { definition, routines: routinesOf(definition), link, names };
  const lines = [
    `const residence = new ${link(Residence)}();`,
    'const door = residence.door;',
    ...emitInstructionEngine(target),
    ...emitCycleEngine(target),
    ...block(
      'const engine =',
      [
        `id: ${JSON.stringify(id)},`,
        `decimal: ${link(rules.decimal)},`,
        `pollDelay: ${rules.pollDelay},`,
        'cycleTable, residence, run, step, enter, tick,',
      ],
      ';',
    ),
  ];
  return { lines, links };
}
