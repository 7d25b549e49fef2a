/** Lays out a screen of character codes as lines, with no blanks at their ends or blank lines around them. */
export function screenText(
  columns: number,
  rows: number,
  codeAt: (column: number, row: number) => number,
): string {
  const lines = Array.from({ length: rows }, (_, row) => {
    const codes = Array.from({ length: columns }, (_, column) => codeAt(column, row));
    return String.fromCharCode(...codes.map((code) => (isVisible(code) ? code : 0x20))).trimEnd();
  });
  return `${lines.join('\n').trimEnd()}\n`.replace(/^\n+/, '');
}

/** Whether an ASCII code leaves a mark. */
export function isVisible(code: number): boolean {
  return code > 0x20 && code < 0x7f;
}
