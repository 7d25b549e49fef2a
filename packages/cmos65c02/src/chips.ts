/**
 * The definitions without their engines, for `@cpu65/tools` of the same version alone.
 *
 * @module
 * @hidden
 */
import {
  hardwareInterrupt,
  heldInReset,
  resetSequence,
  stopped,
  Vector,
  waiting,
  type Definition,
  type Sequences,
} from '@cpu65/core/definition';
import { rockwellOpcodes, synertekOpcodes, wdcOpcodes } from './opcodes.js';
import * as operations from './operations.js';
import { cmosRules } from './rules.js';

const sequences: Sequences = {
  irq: hardwareInterrupt(Vector.irq),
  nmi: hardwareInterrupt(Vector.nmi, true),
  reset: resetSequence,
  held: heldInReset,
};

// The fixed addresses below have not been measured on any chip. They are those of the SingleStepTests set.

export const wdc65C02: Definition = {
  id: 'wdc65c02',
  aliases: ['65c02'],
  name: 'WDC 65C02',
  rules: cmosRules({ ADC: 0x7f, SBC: 0x00 }),
  opcodes: wdcOpcodes,
  operationModules: [operations],
  sequences: { ...sequences, waiting, stopped },
};

export const rockwell65C02: Definition = {
  id: 'rockwell65c02',
  aliases: ['r65c02'],
  name: 'Rockwell 65C02',
  rules: cmosRules({ ADC: 0x59, SBC: 0x00 }),
  opcodes: rockwellOpcodes,
  operationModules: [operations],
  sequences,
};

export const synertek65C02: Definition = {
  id: 'synertek65c02',
  aliases: ['65sc02'],
  name: 'Synertek 65C02',
  rules: cmosRules({ ADC: 0x56, SBC: 0x00 }),
  opcodes: synertekOpcodes,
  operationModules: [operations],
  sequences,
};
