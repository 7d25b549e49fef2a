import type { TraceFormat } from '../format.js';
import { bsnesFormat } from './bsnes.js';
import { busFormat } from './bus.js';
import { jsonFormat } from './json.js';
import { mesenFormat } from './mesen.js';
import { nestestFormat } from './nestest.js';
import { vcdFormat } from './vcd.js';

export const builtInTraceFormats: readonly TraceFormat[] = [
  nestestFormat,
  bsnesFormat,
  mesenFormat,
  jsonFormat,
  busFormat,
  vcdFormat,
];
