import { builtInIds } from '../built-in.js';
import { blocks, fence } from '../markdown.js';

/** An example, with a link that opens it on those of `cpus` that the playground has: it loads no plug-ins. */
export function exampleBlock(source: string, cpus: readonly string[]): string {
  const ids = cpus.filter((id) => builtInIds.includes(id));
  const url = `../playground/index.html#cpu=${ids.join(',')}&amp;source=${encodeURIComponent(source)}`;
  return blocks(
    fence(`asm ${cpus.join(',')}`, source),
    ids.length > 0 && `<p class="run"><a href="${url}">Open in the playground</a> on ${ids.join(', ')}</p>`,
  );
}
