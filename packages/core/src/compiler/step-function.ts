// Emits step(). V8 inlines only the calls that a function makes in a good share of its runs, so one large function
// would call the bus slowly. Each family of opcodes has a function instead.
import { familiesOf, type Family } from './families.js';
import { mergeStages } from './merged-stages.js';
import { keyTable, printOpcode } from './opcode-body.js';
import { ADMIT_STATE, block, claimName, specializedFunction, stateFunction } from './source.js';
import { TAKE_BUS_AND_CLOCK } from './straight-line.js';
import { COUNT_CYCLE_IN_STATE, fetchKey, passOpcode, type Target } from './target.js';

/** A call by name is cheaper than one through a table. With this many, V8 still inlines step() into the host's loop. */
const NAMED_FAMILIES = 20;

/** A smaller family, called by name, would be inlined into step(), which would then be too large to inline itself. */
const LEAST_NAMED_VARIETY = 5;

function chooseNamed(families: readonly Family[]): Family[] {
  return families
    .filter(({ variety }) => variety >= LEAST_NAMED_VARIETY)
    .sort((left, right) => right.worth - left.worth)
    .slice(0, NAMED_FAMILIES);
}

/** Source lines that define `step`. */
export function emitStep(target: Target): string[] {
  const families = familiesOf(target);
  const named = chooseNamed(families);
  const functions = [...new Set([...named, ...families])].map(({ names, paths }, number) => {
    const merged = mergeStages(target, paths);
    const body = printOpcode(target, merged, 'stepRoutes');
    const name = claimName(target.names, names);
    return {
      name,
      lines: specializedFunction(name, [...TAKE_BUS_AND_CLOCK, ...body], 'state, key'),
      routes: [...merged.routes],
      members: paths.map(({ routine }) => [routine, number] as const),
    };
  });
  const cases = named.map((_, number) => `case ${number}: return ${functions[number]!.name}(s, key);`);
  const routes = functions.flatMap((family) => family.routes);
  const members = functions.flatMap((family) => family.members);
  return [
    keyTable('stepRoutes', routes),
    keyTable('familyOf', members),
    ...functions.flatMap(({ lines }) => lines),
    `const families = [${functions.map(({ name }) => name).join(', ')}];`,
    ...stateFunction('step', [
      'const bus = s.bus;',
      `const key = ${fetchKey(target)};`,
      COUNT_CYCLE_IN_STATE,
      ...passOpcode(target),
      's.opcode = key & 0xff;',
      ADMIT_STATE,
      'const family = familyOf[key];',
      ...block('switch (family)', cases),
      'families[family](s, key);',
    ]),
  ];
}
