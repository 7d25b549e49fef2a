import { stripVTControlCharacters } from 'node:util';

/**
 * Lines up rows of cells, which may hold colours.
 *
 * @param numeric - The columns to align to the right.
 */
export function table(rows: readonly (readonly string[])[], numeric: readonly number[] = []): string {
  const widthOf = (cell = ''): number => stripVTControlCharacters(cell).length;
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))));
  }
  const padded = (cell: string, column: number): string => {
    const padding = ' '.repeat(widths[column]! - widthOf(cell));
    return numeric.includes(column) ? padding + cell : cell + padding;
  };
  return rows.map((row) => `${row.map(padded).join('  ').trimEnd()}\n`).join('');
}
