import type { Shift, TruthTable } from '@cpu65/tools/reference';
import { plain, row, table } from '../markup.js';

const CELL = 30;
const GAP = 30;
const TOP = 4;
const MIDDLE = TOP + CELL / 2;
const BITS_LEFT = CELL + GAP + 2;
const BITS_RIGHT = BITS_LEFT + 8 * CELL;
const WIDTH = BITS_RIGHT + BITS_LEFT;

const BIT_NAMES = { 8: [...'76543210'], 16: ['15', '14', '13', '…', '…', '2', '1', '0'] };

/** Where each bit goes in a shift or rotate, as an SVG that takes its colours from the page. */
export function shiftDiagram({ direction, fill }: Shift, width: 8 | 16): string {
  const isLeft = direction === 'left';
  /** Distances are measured as for a shift to the left, and mirrored for one to the right. */
  const across = (x: number): number => (isLeft ? x : WIDTH - x);
  const label = (centre: number, text: string): string =>
    `<text x="${centre}" y="${MIDDLE + 5}">${text}</text>`;
  const box = (centre: number, text: string, className = 'term'): string =>
    `<rect x="${centre - CELL / 2}" y="${TOP}" width="${CELL}" height="${CELL}" class="${className}"/>${label(centre, text)}`;
  const arrow = (from: number, to: number): string =>
    `<path d="M${across(from)} ${MIDDLE}H${across(to)}M${across(to + 7)} ${MIDDLE - 5}L${across(to)} ${MIDDLE}L${across(to + 7)} ${MIDDLE + 5}"/>`;

  const carry = BITS_LEFT - GAP - CELL / 2;
  const entrance = BITS_RIGHT + GAP;
  const source =
    fill === 'C'
      ? `<path d="M${across(carry)} ${TOP + CELL}v16H${across(entrance)}V${MIDDLE}"/>`
      : label(across(entrance + 12), '0');
  const drawing = [
    box(across(carry), 'C', 'sum'),
    arrow(BITS_LEFT, BITS_LEFT - GAP),
    ...BIT_NAMES[width].map((name, index) => box(BITS_LEFT + (index + 0.5) * CELL, name)),
    arrow(entrance, BITS_RIGHT),
    source,
  ];
  const [leaving, entering] = isLeft ? [width - 1, 0] : [0, width - 1];
  const spoken = `The bits move ${isLeft ? 'left' : 'right'}. Bit ${leaving} goes to C, and ${fill === 'C' ? 'the old C' : '0'} goes to bit ${entering}.`;
  const height = TOP + CELL + (fill === 'C' ? 20 : 4);
  return `<div class="diagram"><svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${spoken}">${drawing.join('')}</svg></div>`;
}

export function truthTableHtml({ output, results }: TruthTable): string {
  const rows = results.map((result, inputs) =>
    row([String(inputs >> 1), String(inputs & 1), `<b>${Number(result)}</b>`]),
  );
  return table(
    ['Bit of A', 'Bit of operand', `Bit ${plain(output).replace(/^new/, 'of new')}`],
    rows,
    'truth',
  );
}

/** Pseudo-code, with its comments set apart. */
export function pseudoCodeBlock(logic: string): string {
  const lines = String(logic)
    .split('\n')
    .map((line) => {
      const [statement = '', ...comment] = line.split(/(?= ; )/);
      return plain(statement) + (comment.length > 0 ? `<i>${plain(comment.join(''))}</i>` : '');
    });
  return `<pre class="logic"><code>${lines.join(plain('\n'))}</code></pre>`;
}
