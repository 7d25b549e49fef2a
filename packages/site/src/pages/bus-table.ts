import type { BusRow, BusTable } from '@cpu65/tools/reference';
import { plain, styled, table } from '../markdown.js';

/** A bus table under the names of the variants that it is true of. */
export function busTable(variants: string, { when, cycles }: BusTable): string {
  const setting = when.length > 0 ? `, if ${when.join(' and ')}` : '';
  const rows = cycles.map((cycle, index) => [
    cycleNumber(cycles, index),
    cycle.direction,
    plain(cycle.address),
    plain(cycle.purpose) + (cycle.when.length > 0 ? `, *only if ${plain(cycle.when.join(' and '))}*` : ''),
    cycle.signals.join(' '),
  ]);
  return styled(
    'bus',
    `**${plain(variants === 'all' ? 'All variants' : variants)}**${plain(setting)}`,
    table(['', 'Cycle', 'Address', 'Purpose', 'Signals'], rows),
  );
}

/** A conditional cycle takes a letter after the cycle before it, so the last number is the base count. */
function cycleNumber(cycles: readonly BusRow[], index: number): string {
  const certain = cycles.slice(0, index + 1).map(({ when }) => when.length === 0);
  const since = index - certain.lastIndexOf(true);
  return certain.filter(Boolean).length + (since === 0 ? '' : (since + 9).toString(36));
}
