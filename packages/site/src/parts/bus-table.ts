import type { BusRow, BusTable } from '@cpu65/tools/reference';
import { about, ALL_CHIPS, chipNames, shownFor, type Chip } from '../chips.js';
import { grouped, paragraph, plain, row, table } from '../markup.js';

/** The chips' bus tables side by side. One that several chips share is there once. */
export function busTables(chips: readonly Chip[], tablesOf: (chip: Chip) => readonly BusTable[]): string {
  const owned = chips.flatMap((chip) => tablesOf(chip).map((bus) => ({ chip, bus })));
  const shown = [...grouped(owned, ({ bus }) => JSON.stringify(bus)).values()].map((sharing) =>
    busTable(
      sharing.map(({ chip }) => chip),
      sharing[0]!.bus,
    ),
  );
  return `<div class="buses">${shown.join('')}</div>`;
}

function busTable(chips: readonly Chip[], { when, cycles }: BusTable): string {
  const names = `<b${shownFor([ALL_CHIPS])}>${chipNames(chips)}</b>`;
  const setting = when.length > 0 ? ` If ${plain(when.join(' and '))}` : '';
  const rows = cycles.map((cycle, index) =>
    row([
      cycleNumber(cycles, index),
      cycle.direction,
      plain(cycle.address),
      plain(cycle.purpose) +
        (cycle.when.length > 0 ? `, <em>only if ${plain(cycle.when.join(' and '))}</em>` : ''),
      cycle.signals.join(' '),
    ]),
  );
  const headings = ['Cycle', 'Kind', 'Address', 'Purpose', 'Signals'];
  return `<div class="bus"${about(chips)}>${paragraph(names + setting)}${table(headings, rows)}</div>`;
}

/** A conditional cycle takes a letter after the cycle before it, so the last number is the base count. */
function cycleNumber(cycles: readonly BusRow[], index: number): string {
  const certain = cycles.slice(0, index + 1).map(({ when }) => when.length === 0);
  const since = index - certain.lastIndexOf(true);
  return certain.filter(Boolean).length + (since === 0 ? '' : (since + 9).toString(36));
}
