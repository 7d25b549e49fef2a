const LINE = /^(?<label>\w+:)?\s*(?<code>(?:"[^"]*"|'.'|[^;])*?)\s*(?<comment>;.*)?$/;
const CODE_COLUMN = 8;
const COMMENT_COLUMN = 22;

/** Lines up an example's columns, and gives it an end that every tool here recognises: a jump to itself. */
export function formatExample(source: string): string {
  const lines = source.trim().split(/\r?\n|\r/);
  if (!/^\s*done:/m.test(source)) lines.push('done: jmp done');
  return lines.map((line) => `${formatLine(line.trim())}\n`).join('');
}

function formatLine(line: string): string {
  const { label = '', code = '', comment = '' } = LINE.exec(line)?.groups ?? { code: line };
  const statement = `${label.padEnd(CODE_COLUMN - 1)} ${code}`;
  return `${statement.padEnd(COMMENT_COLUMN - 1)} ${comment}`.trimEnd();
}
