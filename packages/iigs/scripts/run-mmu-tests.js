// Runs the memory tests of the GSSquared emulator on both boards, reading them from a checkout of it:
//
//     node packages/iigs/scripts/run-mmu-tests.js path/to/gssquared/apps/iigsmmutest/tests.hpp
import { readFileSync } from 'node:fs';
import { Signal } from '@cpu65/core';
import { IigsMemory } from '@cpu65/iigs';

const SHADOW_BITS = ['TEXT1', 'HGR1', 'HGR2', 'SHR', 'AUXHGR', 'TEXT2', 'IOLC'];

/** A stand-in, with only the bytes by which the tests know that they have reached the ROM. */
function standInRom(size) {
  const rom = new Uint8Array(size);
  const lastBank = rom.subarray(-0x10000);
  lastBank.set([0xe2, 0x40, 0x50, 0xb8], 0xc071);
  lastBank.set([0xe2, 0x40], 0xc200);
  lastBank[0xd000] = 0x6f;
  lastBank[0xe000] = 0x4c;
  return rom;
}

function valueOf(expression) {
  return expression.split('|').reduce((value, part) => {
    const bit = SHADOW_BITS.indexOf(part.trim().replace('SHADOW_INH_', ''));
    const term = bit >= 0 ? 1 << bit : Number(part.replaceAll("'", ''));
    if (Number.isNaN(term)) throw new Error(`cannot read the value ${expression}`);
    return value | term;
  }, 0);
}

function parse(source) {
  const code = source.slice(source.indexOf('ALL_TESTS')).replace(/\/\*[^]*?\*\/|\/\/.*/g, '');
  return code
    .split(/\bTest\s*\{/)
    .slice(1)
    .map((text) => ({
      title: /"(.*)"/.exec(text)[1],
      steps: [...text.matchAll(/\b(Write|Read|Copy|Assert)Op\s*[({]([^)}]*)/g)].map(([, kind, list]) => {
        const [address, ...values] = list.replace('{', '').split(',').map(valueOf);
        return { kind, address, values };
      }),
    }));
}

function passes({ bus }, steps) {
  const read = (address) => bus.read(address, Signal.Data);
  const write = (address, value) => bus.write(address, value, Signal.Data);
  let passed = steps.some(({ kind }) => kind === 'Assert');
  for (const { kind, address, values } of steps) {
    if (kind === 'Read') read(address);
    if (kind === 'Copy') write(values[0], read(address));
    if (kind === 'Write') values.forEach((value, index) => write(address + index, value));
    if (kind === 'Assert' && values.some((value, index) => read(address + index) !== value)) passed = false;
  }
  return passed;
}

const [path] = process.argv.slice(2);
if (!path) throw new Error("name GSSquared's apps/iigsmmutest/tests.hpp");
const tests = parse(readFileSync(path, 'utf8'));
if (tests.length === 0) throw new Error(`${path} holds no tests`);

for (const [board, other, size] of [
  ['ROM01', 'ROM03', 0x20000],
  ['ROM03', 'ROM01', 0x40000],
]) {
  // They run in order on one machine, and a few are for one board alone.
  const machine = new IigsMemory({ rom: standInRom(size) });
  const own = tests.filter(({ title }) => !title.startsWith(other));
  const failed = own.filter(({ steps }) => !passes(machine, steps));
  for (const { title } of failed) console.log(`${board} fails: ${title}`);
  console.log(`${board}: ${own.length - failed.length} passed, ${failed.length} failed`);
  if (failed.length > 0) process.exitCode = 1;
}
