// Joins many routines into one body in which equal stages stand once. Each routine has a route: a number whose
// fields say which way to go after each stage.
import type { Routine } from './routines.js';
import { block, indent, literal } from './source.js';
import { DONE, printStage, STAGES, type Stage } from './stages.js';
import type { Target } from './target.js';

/** A routine and its stages. */
export interface Path {
  readonly routine: Routine;
  readonly stages: readonly Stage[];
}

/** The source lines of some paths, and the value of `route` that takes each of them. */
export interface MergedStages {
  readonly lines: readonly string[];
  /** Those that the lines hold, each once. */
  readonly stages: readonly Stage[];
  readonly routes: ReadonlyMap<Routine, number>;
  readonly routeBits: number;
}

interface Junction {
  /** 0 for the start, and then a stage's place in `STAGES`, from 1. */
  readonly depth: number;
  /** After the first routine to come this way. */
  readonly label: string;
  readonly stage: Stage | undefined;
  readonly next: Junction[];
  entrances: number;
}

const END_DEPTH = STAGES.length + 1;

/** Each path as its junctions, from the start that all share to the end that all share. */
function joinPaths(paths: readonly Path[]): Junction[][] {
  const junctions = new Map<string, Junction>();
  const junction = (depth: number, label: string, stage?: Stage): Junction => {
    const key = `${depth} ${stage?.key}`;
    if (!junctions.has(key)) junctions.set(key, { depth, label, stage, next: [], entrances: 0 });
    return junctions.get(key)!;
  };
  return paths.map(({ routine, stages }) => {
    const name = routine.names[0]!;
    const trail = [
      junction(0, 'start'),
      ...stages.map((stage) => junction(1 + STAGES.indexOf(stage.name), `${name}_${stage.name}`, stage)),
      junction(END_DEPTH, name),
    ];
    trail.slice(1).forEach((to, index) => {
      const { next } = trail[index]!;
      if (next.includes(to)) return;
      next.push(to);
      to.entrances++;
    });
    return trail;
  });
}

export function mergeStages(target: Target, paths: readonly Path[]): MergedStages {
  const trails = joinPaths(paths);
  const junctions = [...new Set(trails.flat())];

  const widths = Array.from({ length: END_DEPTH }, (_, depth) => {
    const ways = junctions.filter((junction) => junction.depth === depth).map(({ next }) => next.length);
    return 32 - Math.clz32(Math.max(1, ...ways) - 1);
  });
  const shiftOf = (depth: number): number => widths.slice(0, depth).reduce((sum, width) => sum + width, 0);
  const routeOf = (trail: readonly Junction[]): number =>
    trail
      .slice(1)
      .reduce((route, to, n) => route | (trail[n]!.next.indexOf(to) << shiftOf(trail[n]!.depth)), 0);

  // JavaScript's only forward jump is a break, so a stage with several entrances follows a block around them all.
  const shared = junctions
    .filter(({ depth, entrances }) => entrances > 1 && depth !== END_DEPTH)
    .sort((left, right) => left.depth - right.depth);
  const labelOf = (junction: Junction): string => `${junction.label}${shared.indexOf(junction)}`;

  function goTo(junction: Junction): string[] {
    if (junction.depth === END_DEPTH) return [DONE];
    return shared.includes(junction) ? [`break ${labelOf(junction)};`] : print(junction);
  }

  function print({ depth, stage, next }: Junction): string[] {
    const lines = stage ? printStage(target, stage) : [];
    if (next.length === 1) return [...lines, ...goTo(next[0]!)];
    const field = shiftOf(depth) === 0 ? 'route' : `(route >> ${shiftOf(depth)})`;
    const cases = next.flatMap((to, n) => [
      `${n === next.length - 1 ? 'default' : `case ${n}`}: // ${to.label}`,
      ...indent(goTo(to)),
    ]);
    return [...lines, ...block(`switch (${field} & ${literal((1 << widths[depth]!) - 1)})`, cases)];
  }

  return {
    lines: [
      ...shared.map((junction) => `${labelOf(junction)}: {`).reverse(),
      ...print(trails[0]![0]!),
      ...shared.flatMap((junction) => [`} // ${labelOf(junction)}`, ...print(junction)]),
    ],
    stages: junctions.flatMap(({ stage }) => stage ?? []),
    routes: new Map(paths.map(({ routine }, index) => [routine, routeOf(trails[index]!)])),
    routeBits: shiftOf(END_DEPTH),
  };
}
