import { isatty } from 'node:tty';
import { printableLines, printError, STDERR } from './output.js';

const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';

const visible = isatty(STDERR) && process.env.TERM !== 'dumb';

/** Draws a one-line progress bar on standard error, if that is a terminal. */
export function showProgress(done: number, total: number, label: string): void {
  if (!visible) return;
  const bar = '#'.repeat(Math.floor((done / total) * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  const line = printableLines(`[${bar}] ${done}/${total} ${label}`);
  printError(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

/** Removes the bar. */
export function clearProgress(): void {
  if (visible) printError(ERASE_LINE);
}
