import { Cpu65Error } from '@cpu65/core';
import { quoted } from '../../text/printable.js';
import type { TraceDiffOptions } from './diff-traces.js';
import { logFields } from './fields.js';
import type { LogSource } from './log-reader.js';

/** Refuses what `diffTraces` would otherwise pass over in silence, or fail on with no cause. */
export function checkArguments(sources: readonly LogSource[], options: TraceDiffOptions): void {
  for (const source of sources) {
    const chunks: object = Object(source?.chunks);
    if (typeof source?.name !== 'string' || !(Symbol.iterator in chunks || Symbol.asyncIterator in chunks))
      throw new Cpu65Error('a log must be { name, chunks }, where chunks is an iterable of Uint8Array');
  }
  if (typeof options !== 'object' || options === null) throw new Cpu65Error('options must be an object');
  const { context = 0, ignore = [], formats = [] } = options;
  if (!(Number.isInteger(context) || context === Infinity) || context < 0)
    throw new Cpu65Error(`context must be a whole number, not ${quoted(String(context))}`);
  if (!Array.isArray(ignore)) throw new Cpu65Error('ignore must be an array of fields');
  for (const field of ignore) {
    if (!logFields.includes(field))
      throw new Cpu65Error(
        `ignore: unknown field ${quoted(String(field))}; choose from ${logFields.join(', ')}`,
      );
  }
  if (!Array.isArray(formats) || formats.some((format) => typeof format?.id !== 'string'))
    throw new Cpu65Error('formats must be an array of trace formats');
  for (const name of ['video', 'resync'] as const) {
    if (!['undefined', 'boolean'].includes(typeof options[name]))
      throw new Cpu65Error(`${name} must be true or false`);
  }
}
