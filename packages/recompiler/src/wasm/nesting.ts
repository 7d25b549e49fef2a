// WebAssembly has loops and blocks, and no goto. This nests a region's segments in loops.

/** The segments from `first` to `last`, as one loop. Its parts are segments and inner loops, in order. */
export interface Loop {
  readonly first: number;
  readonly last: number;
  readonly parts: readonly (number | Loop)[];
}

export const firstOf = (part: number | Loop): number => (typeof part === 'number' ? part : part.first);
export const lastOf = (part: number | Loop): number => (typeof part === 'number' ? part : part.last);

/**
 * The loop around all segments, with a loop inside it for each backward jump that can have one.
 *
 * @param targets - For each segment, those that it jumps to.
 * @param returns - Whether a segment jumps by the table of entries, which goes through every loop around it.
 */
export function nestLoops(
  targets: readonly (readonly (number | undefined)[])[],
  returns: (segment: number) => boolean,
): Loop {
  const ends = new Map<number, number>();
  targets.forEach((list, from) => list.forEach((to) => to !== undefined && to <= from && ends.set(to, from)));

  const spans: [number, number][] = [];
  for (const [first, last] of [...ends].sort(([a, b], [c, d]) => b - a - (d - c))) {
    const crosses = spans.some(([a, b]) => (a < first && b >= first) || (a <= last && b > last));
    const looksUp = targets.slice(first, last + 1).some((_, n) => returns(first + n));
    if (!crosses && !looksUp) spans.push([first, last]);
  }

  const lastFrom = new Map(spans);
  function loopOf(first: number, last: number, isOutermost: boolean): Loop {
    const parts: (number | Loop)[] = [];
    for (let at = first; at <= last; at = lastOf(parts.at(-1)!) + 1) {
      const end = at > first || isOutermost ? lastFrom.get(at) : undefined;
      parts.push(end === undefined ? at : loopOf(at, end, false));
    }
    return { first, last, parts };
  }
  return loopOf(0, targets.length - 1, true);
}
