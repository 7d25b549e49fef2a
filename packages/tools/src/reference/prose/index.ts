// In the examples' comments, `A=$80`, `C=1`, `[$10]=$05` and `cycles=3` say what holds after that line has last
// run. The tests check each of them on every variant that has the instruction.
import { arithmetic, comparisons } from './arithmetic.js';
import { branches } from './branches.js';
import { control } from './control.js';
import { flagsAndModes } from './status.js';
import type { FiledEntry } from './entry.js';
import { jumps } from './jumps.js';
import { logic, shifts } from './logic.js';
import { loadsAndStores, transfers } from './moves.js';
import { stack } from './stack.js';
import { undocumented } from './undocumented.js';

/** The prose for every mnemonic of the built-in variants. */
export const familyProse: Readonly<Record<string, FiledEntry>> = {
  ...loadsAndStores,
  ...transfers,
  ...arithmetic,
  ...comparisons,
  ...logic,
  ...shifts,
  ...branches,
  ...jumps,
  ...stack,
  ...flagsAndModes,
  ...control,
  ...undocumented,
};
