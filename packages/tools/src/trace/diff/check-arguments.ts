import { Cpu65Error } from '@cpu65/core';
import {
  aBoolean,
  aCount,
  anything,
  arrayOf,
  aString,
  checkedOptions,
  having,
  oneOf,
} from '@cpu65/core/checks';
import type { TraceDiffOptions } from './diff-traces.js';
import { logFields } from './fields.js';
import type { LogSource } from './log-reader.js';

/** Refuses what `diffTraces` would otherwise pass over in silence, or fail on with no cause. */
export function checkArguments(sources: readonly LogSource[], options: TraceDiffOptions): TraceDiffOptions {
  for (const source of sources) {
    const chunks: object = Object(source?.chunks);
    if (typeof source?.name !== 'string' || !(Symbol.iterator in chunks || Symbol.asyncIterator in chunks))
      throw new Cpu65Error(
        'the source of a log must be { name, chunks }, where chunks is an iterable of Uint8Array',
      );
  }
  return checkedOptions('diffTraces()', options, {
    context: aCount,
    ignore: arrayOf(oneOf(logFields)),
    formats: arrayOf(having('a trace format', { id: aString })),
    video: aBoolean,
    resync: aBoolean,
    // No misspelling: callers pass the options that they also give to a tracer.
    format: anything,
  });
}
