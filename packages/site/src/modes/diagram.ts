import { plain } from '../markup.js';

/** A box of a diagram, and how many bytes wide it is. */
export type Field = readonly [text: string, bytes: number];

/** One line of a sum, whose fields end at the low byte. `→` marks bytes read from the address above. */
export type Line = readonly [operator: '' | '+' | '=' | '→', label: string, ...fields: Field[]];

const BYTE_WIDTH = 64;
const LINE_HEIGHT = 32;
const BOX_HEIGHT = 24;
const LEFT = 24;
const RIGHT = LEFT + 3 * BYTE_WIDTH;
const WIDTH = RIGHT + 164;

function text(x: number, row: number, content: string, className = ''): string {
  return `<text x="${x}" y="${row * LINE_HEIGHT + 17}" class="${className}">${plain(content)}</text>`;
}

function drawLine([operator, label, ...fields]: Line, row: number, left: number): string {
  const y = row * LINE_HEIGHT;
  const kind = operator === '=' ? 'sum' : 'term';
  const boxes = fields.map(([content, bytes], index) => {
    const x = RIGHT - fields.slice(index).reduce((total, field) => total + field[1], 0) * BYTE_WIDTH;
    const width = bytes * BYTE_WIDTH;
    const box = `<rect x="${x}" y="${y}" width="${width}" height="${BOX_HEIGHT}" class="${kind}"/>`;
    return box + text(x + width / 2, row, content);
  });
  return text(left + LEFT / 2, row, operator) + boxes.join('') + text(RIGHT + 10, row, label, 'label');
}

/** How an address is put together, byte over byte, as an SVG that takes its colours from the page. */
export function diagram(lines: readonly Line[], caption?: string): string {
  const bytes = Math.max(...lines.map(([, , ...fields]) => fields.reduce((sum, field) => sum + field[1], 0)));
  const heads = ['low', 'high', 'bank']
    .slice(0, bytes)
    .map((name, n) => text(RIGHT - (n + 0.5) * BYTE_WIDTH, 0.25, name, 'head'));
  if (caption) heads.push(text(RIGHT + 10, 0.25, caption, 'label caption'));
  const spoken = lines.map(([operator, label, ...fields]) =>
    [operator, ...fields.map(([content]) => content), label].join(' ').trim(),
  );
  const left = (3 - bytes) * BYTE_WIDTH;
  const box = `${left} 0 ${WIDTH} ${(lines.length + 1) * LINE_HEIGHT}`;
  const drawing = [...heads, ...lines.map((line, index) => drawLine(line, index + 1, left))].join('');
  return `<div class="diagram"><svg viewBox="${box}" role="img" aria-label="${plain(spoken.join('; '))}">${drawing}</svg></div>`;
}
