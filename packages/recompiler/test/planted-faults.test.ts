// The differential test must be able to fail. Each fault is planted in a copy of the built recompiler.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { mos6502 } from '@cpu65/nmos6502/definition';
import { wdc65816 } from '@cpu65/w65816/definition';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { firstDifference } from './random-host.ts';

const built = fileURLToPath(new URL('../dist', import.meta.url));
// Within the package, so that the copies find core.
const copies = fileURLToPath(new URL('../.turbo/planted/dist', import.meta.url));
beforeAll(() => cpSync(join(built, 'built-in-trees.js'), join(copies, 'built-in-trees.js')));
afterAll(() => rmSync(copies, { recursive: true, force: true }));

const NO_CODE_CHECKS = ['codeChecks(outline.code, values);', '[];'];

/** What is wrong, the events that must show it, and the edit: some text, and what replaces that. */
const faults = [
  ['a register is not copied back', [], 's.overflow = cells[Cell.overflow];', ''],
  ['a word is stored as a byte', [], 'opcode: Op.store16', 'opcode: Op.store8', wdc65816],
  ['a taken branch costs nothing', [], 'takenCost += value;', ';'],
  [
    'idle cycles cost no clock',
    [],
    'this.count(test, this.assumptions.idleClocks)',
    'this.count(test, 0)',
    wdc65816,
  ],
  ['open bus is not copied back', [], 'bus.openBus = cells[Cell.$openBus];', ''],
  ['a device is read as memory', [], 'this.guard(test, values.binary("===", shift, 0));', ''],
  [
    'an idle listener is not called',
    ['idle listener'],
    'if (this.assumptions.hasIdleListeners)',
    'if (false)',
    wdc65816,
  ],
  ['a timer runs a clock late', [], 'bus.left - 1', 'bus.left'],
  ['a run ends late', [], 's.limit - s.clock, MOST_CYCLES', 's.limit - s.clock + 3, MOST_CYCLES'],
  ['CLI lets no interrupt in', ['irq'], 'cells[Cell.urgency] = s.urgency;', ''],
  ['an interrupt is not polled for', ['nmi'], 's.urgency > s.irqDisable', 'false'],
  ['a new trap is run past', ['trap'], 'this.translator.noteTraps();', ''],
  ['code rewrites itself unseen', [], ...NO_CODE_CHECKS],
  ['the next instruction is rewritten unseen', [], 'this.storedAt(1, 0, index)', 'undefined'],
  ['a write through a mirror is not seen by a read', [], 'this.storedAt(test, base, offset) ??', ''],
  ['DMA rewrites code unseen', ['dma'], ...NO_CODE_CHECKS],
  ['poke() rewrites code unseen', ['poke'], ...NO_CODE_CHECKS],
  ['the host rewrites code unseen', ['direct write'], ...NO_CODE_CHECKS],
  ['a saved state rewrites code unseen', ['restore'], ...NO_CODE_CHECKS],
  [
    'a bank is switched unseen',
    ['bank switch'],
    'if (heap.readShifts[this.firstPage] !== this.firstShift)',
    "if (true) return 'holds'; else",
  ],
  ['a cost is changed unseen', ['costs'], 'holds = false;', ''],
];

it.each(faults.map((fault, number) => [fault[0], number, ...fault.slice(1)]))(
  'catches it when %s',
  async (_, number, events, text, replacement, variant = mos6502) => {
    const source = readFileSync(join(built, 'index.js'), 'utf8');
    expect(source).toContain(text);
    const copy = join(copies, `${number}.js`);
    writeFileSync(copy, source.replace(text, replacement));
    const { recompile } = await import(pathToFileURL(copy).href);

    const differs = (seed) =>
      firstDifference(variant, seed, (cpu, bus) => recompile(cpu, bus, { threshold: 0 }), events).difference;
    expect(Array.from({ length: 40 }, (_, seed) => seed).some(differs)).toBe(true);
  },
);
