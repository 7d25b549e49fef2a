import { dataModes } from './data-modes.js';
import { jumpModes } from './jump-modes.js';
import type { ModeText } from './mode.js';

/** In the order in which the reference lists them. */
export const allModes: readonly ModeText[] = [...dataModes, ...jumpModes];
