import { diffTraces, type TraceDiffOptions } from '@cpu65/tools';

const log = (name: string, content: string | Uint8Array) => ({ name, chunks: [Buffer.from(content)] });

/** Compares two logs, called `left` and `right`. */
export const diff = (left: string | Uint8Array, right: string | Uint8Array, options?: TraceDiffOptions) =>
  diffTraces(log('left', left), log('right', right), options);

export const fieldsOf = async (...args: Parameters<typeof diff>) =>
  (await diff(...args)).differences.map(({ field }) => field);
