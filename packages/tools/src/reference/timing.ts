import { instructionBytes, type OpcodeInfo, type Widths } from '@cpu65/core';
import { groupBy } from './group.js';
import type { BusRow, Conditions, Extra, OpcodeReference } from './opcode-types.js';
import { bySetting, settingsWhere } from './settings.js';

// Each takes in one setting that the ones before it have not settled, so together they can express any cost.
const WIDTH_TERMS: readonly Conditions[] = [['E = 0'], ['X = 0'], ['M = 0'], ['M = 0', 'X = 0']];

/** An opcode's base figures, which are those after a reset, and the extras that give all the others. */
export function timingOf(
  line: OpcodeInfo,
  all: readonly Widths[],
  rowsIn: (widths: Widths) => readonly BusRow[],
): Pick<OpcodeReference, 'bytes' | 'cycles' | 'extras'> {
  const count = (widths: Widths, reasons: Conditions): number =>
    rowsIn(widths).filter(({ when }) => when.join() === reasons.join()).length;
  const base = { bytes: instructionBytes(line, all[0]!), cycles: count(all[0]!, []) };

  const extras: Extra[] = [];
  for (const when of WIDTH_TERMS) {
    const [widths] = settingsWhere(when, all);
    if (!widths) continue;
    const counted = [base, ...extras.filter((extra) => settingsWhere(extra.when, all).includes(widths))];
    const bytes = counted.reduce((left, term) => left - term.bytes, instructionBytes(line, widths));
    const cycles = counted.reduce((left, term) => left - term.cycles, count(widths, []));
    if (bytes !== 0 || cycles !== 0) extras.push({ when, bytes, cycles });
  }

  const conditional = all.flatMap(rowsIn).filter(({ when }) => when.length > 0);
  for (const [{ when: reasons }] of groupBy(conditional, ({ when }) => when)) {
    for (const { when, value: cycles } of bySetting(all, (widths) => count(widths, reasons))) {
      if (cycles !== 0) extras.push({ when: [...reasons, ...when], bytes: 0, cycles });
    }
  }
  return { ...base, extras };
}
