// One right call of everything public, for arguments.test.ts to spoil. A method's list starts with its object.
// A word after the name tells apart several calls of one thing. Optional arguments may be left out.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareProgram } from '@cpu65/conformance';
import { MemoryMap, TimedBus } from '@cpu65/core';
import { Registry } from '@cpu65/core/container';
import { IigsMemory } from '@cpu65/iigs';
import { flat, iigs, nes, sim65, snes } from '@cpu65/machines';
import { Mos6502 } from '@cpu65/nmos6502';
import { mos6502, ricoh2A03 } from '@cpu65/nmos6502/definition';
import * as nmosOperations from '../../../packages/nmos6502/dist/operations.js';
import { Ricoh5A22 } from '@cpu65/snes';
import * as tools from '@cpu65/tools';
import { Wdc65816 } from '@cpu65/w65816';
import { wdc65816 } from '@cpu65/w65816/definition';
import { Container } from 'inversify';
import { repository } from '../../../scripts/packages.js';

const encode = (text: string) => new TextEncoder().encode(text);
const nothing = () => {};

const program = tools.assemble('start: lda #1\njsr call\nend: jmp end\ncall: rts', mos6502, { file: 'a.s' });
const { bytes, symbols } = program;
const instructions = tools.disassemble(bytes, mos6502);
const widths = { m: 8, x: 8, emulation: true };
const cycle = { cycle: 0, kind: 'read', address: 0, data: 0, signals: 0 };
const log = () => ({ name: 'a.log', chunks: [encode('C000  EA  NOP  A:00 X:00 Y:00 P:24 SP:FD CYC:7\n')] });
const vectors = join(repository, 'examples/vectors/6502');
const { steps } = compareProgram(tools.assemble('sed\nlda #9\nadc #1', mos6502), [mos6502, ricoh2A03])
  .differences[0];

const snesRom = new Uint8Array(0x8000);
snesRom.set([0x78, 0x80, 0xfe]);
snesRom.set([0x00, 0x80], 0x7ffc);
const nesFile = new Uint8Array(16 + 0x4000);
nesFile.set([...encode('NES\x1a'), 1]);

function map<T extends MemoryMap | TimedBus>(bus: T = new MemoryMap() as T): T {
  const ram = new Uint8Array(0x10000);
  ram.set(bytes, 0x200);
  ram.set([0x00, 0x02], 0xfffc);
  bus.mapRam(0, 0xffff, ram);
  return bus;
}

const timed = () => map(new TimedBus());
const cpu = () => new Mos6502(map());
const cpu16 = () => new Wdc65816(map());
const machine = () => flat.create({ variant: mos6502, program });
const create = (wiring) => flat.create({ variant: mos6502, program, ...wiring });
const debug = () => new tools.Debugger(create, { symbols });
const attached = () => tools.attach(machine().cpu, { symbols });
const mirrors = () => new tools.Mirrors(map());
const gs = () => new IigsMemory({ rom: new Uint8Array(0x20000) });
const registry = () => new Registry('thing');
const after = <T>(thing: T, change: (thing: T) => unknown): T => (change(thing), thing);
const withSnapshot = (thing) => [thing, thing.snapshot()];
const onItsBus = (use: (bus: TimedBus, cpu: Mos6502) => unknown[]) => () => {
  const bus = timed();
  return use(bus, new Mos6502(bus));
};
const container = () => after(new Container(), (made) => made.load(registry().module({ id: 'one' })));

/** The file that a format's reader is given. */
function inputFile() {
  let file;
  const formats = [{ id: 'any', recognizes: () => true, read: (given) => ((file = given), program) }];
  tools.readProgram(bytes, { formats });
  return file;
}

const each = (names: string, values: () => unknown[]) =>
  Object.fromEntries(names.split(/,\s+/).map((name) => [name, values]));

const core = {
  hex: () => [10, 2],
  ...each('isCpu16, controlOf', () => [cpu()]),
  ...each('isDefined, registerModelOf, programAddressBits, addressLinesOf, hasNarrowBus', () => [mos6502]),
  busAddress: () => [mos6502, 10],
  instructionBytes: () => [wdc65816.opcodes[0xa9], widths],
  operandBytes: () => [wdc65816.opcodes[0xa9].mode.operands[0], widths],
  findByName: () => [[mos6502], '6502'],
  ownValuesOf: () => [cpu().getRegisters()],
  'new MemoryMap': () => [16],
  'new TimedBus': () => [{}],
  ...each('AddressSpace.peek, AddressSpace.locate', () => [map(), 0x200]),
  'AddressSpace.poke': () => [map(), 0x200, 1],
  ...each('AddressSpace.mapRam, AddressSpace.mapRom, AddressSpace.mapReads, AddressSpace.mapWrites', () => [
    ...[map(), 0, 0xff, new Uint8Array(0x100)],
  ]),
  'AddressSpace.mapDevice': () => [map(), 0, 0xff, { read: () => 0 }],
  'AddressSpace.unmap': () => [map(), 0, 0xff],
  'AddressSpace.mirror': () => [map(), 0x100, 0x1ff, 0],
  ...each(
    'TimedBus.clock=, TimedBus.idleClocks=, TimedBus.allocate, TimedBus.clocksAt, TimedBus.spend',
    () => [timed(), 6],
  ),
  'TimedBus.setClocks': () => [timed(), 0, 0xff, 8],
  'TimedBus.mapIdle': () => [timed(), 0, 0xff, nothing],
  'TimedBus.timer': () => [timed(), nothing],
  'TimedBus.runUntil': onItsBus((bus, own) => [bus, own, 20]),
  'TimedBus.restore': () => withSnapshot(timed()),
  'Timer.at': () => [timed().timer(nothing), 10],
  ...each(
    'new Mos6502, new Ricoh2A03, new Mos6510, new Mos6507, new Wdc65C02, new Rockwell65C02, new Synertek65C02, new Wdc65816, new Wdc65802',
    () => [map()],
  ),
  'Variant.create': () => [mos6502, map()],
  ...each(
    'BaseCpu.pc=, BaseCpu.cycles=, BaseCpu.run, BaseCpu.inhibitInterrupts, BaseCpu8.a=, BaseCpu8.x=, BaseCpu8.y=, BaseCpu8.s=, BaseCpu8.p=',
    () => [cpu(), 10],
  ),
  ...each(
    'BaseCpu16.a=, BaseCpu16.x=, BaseCpu16.y=, BaseCpu16.s=, BaseCpu16.p=, BaseCpu16.d=, BaseCpu16.dbr=, BaseCpu16.pbr=, BaseCpu16.e=',
    () => [cpu16(), 1],
  ),
  ...each('BaseCpu.setIrq, BaseCpu.setNmi, BaseCpu.setReset, BaseCpu.setRdy, BaseCpu8.setSo', () => [
    cpu(),
    true,
  ]),
  'BaseCpu16.setAbort': () => [cpu16(), true],
  'BaseCpu16.onWdm=': () => [cpu16(), nothing],
  'BaseCpu.setRegisters': () => [cpu(), { a: 1 }],
  'BaseCpu16.setRegisters': () => [cpu16(), { a: 1 }],
  'BaseCpu.addTrap': () => [cpu(), 0x200, nothing],
  'BaseCpu.addTap': () => [cpu(), (bus) => bus],
  'BaseCpu.restore': () => withSnapshot(cpu()),
  'new Registry': () => ['thing'],
  'Registry.module': () => [registry(), { id: 'one' }],
  'Registry.moduleWithExtras': () => [registry(), [{ id: 'one' }], []],
  ...each('Registry.all, Registry.known', () => [registry(), container()]),
  'Registry.find': () => [registry(), container(), 'one'],
  compile: () => [mos6502.definition],
  emitModule: () => [mos6502.definition, { operations: nmosOperations }, { recompilable: false }],
  toVariant: () => [mos6502.definition, mos6502.create],
  recompile: onItsBus((bus, own) => [own, bus]),
};

const consoles = {
  'new Ricoh5A22': () => [{ rom: snesRom }],
  findHeader: () => [snesRom],
  'Ricoh5A22.driveIoPins': () => [new Ricoh5A22({ rom: snesRom }), 0xff],
  'Ricoh5A22.restore': () => withSnapshot(new Ricoh5A22({ rom: snesRom })),
  'new IigsMemory': () => [{ rom: new Uint8Array(0x20000) }],
  'IigsMemory.mapIo': () => [gs(), 0xc000, 0xc000, { read: () => 0 }],
  'IigsMemory.insertCard': () => [gs(), 1, { io: { read: () => 0 } }],
  'IigsMemory.timer': () => [gs(), nothing],
  ...each('IigsMemory.runUntil, IigsMemory.locate', () => [gs(), 100]),
  'IigsMemory.writeSwitch': () => [gs(), 0xc029, 0x41],
  'IigsMemory.snapshot': () => [gs(), { ram: false }],
  'IigsMemory.restore': () => withSnapshot(gs()),
  'IigsTimer.at': () => [gs().timer(nothing), 100],
};

const machineOptions = {
  flat: [flat, { variant: mos6502, program }],
  sim65: [sim65, { variant: mos6502, program }],
  nes: [nes, { variant: ricoh2A03, program: tools.readProgram(nesFile) }],
  snes: [snes, { variant: wdc65816, program: tools.readProgram(snesRom, { format: 'sfc' }) }],
  iigs: [iigs, { variant: wdc65816, program }],
};

const machines = {
  runUntilStopped: () => [machine, { maxCycles: 100 }],
  ...Object.fromEntries(
    Object.entries(machineOptions).flatMap(([id, [type, options]]) => [
      [`MachineType.create ${id}`, () => [type, options]],
      [`Machine.peek ${id}`, () => [type.create(options), 0x200]],
      [`Machine.poke ${id}`, () => [type.create(options), 0x200, 1]],
      ...(id === 'flat' || id === 'sim65'
        ? []
        : [[`Machine.locate ${id}`, () => [type.create(options), 0x200]]]),
    ]),
  ),
};

const files = {
  assemble: () => ['nop', mos6502],
  readProgram: () => [encode(':02040000A90150\n:00000001FF\n')],
  ...each('readSymbols, decodeText', () => [encode('al 00C000 .reset\n')]),
  printable: () => ['text'],
  canTrap: () => ['jump'],
  'InputFile.startsWith': () => [inputFile(), 'NES'],
  'InputFile.part': () => [inputFile(), 0, 1, 'header'],
  'InputFile.error': () => [inputFile(), 'damaged'],
  'new FileError': () => ['damaged'],
  'new AssemblyError': () => [[new tools.FileError('damaged')]],
  ...each('new SymbolTable, new LineTable, new Mirrors', () => []),
  'SymbolTable.merge': () => [[symbols]],
  'SymbolTable.through': () => [symbols, mirrors()],
  ...each('SymbolTable.nameAt, SymbolTable.nearest', () => [symbols, 0x200]),
  'SymbolTable.addressOf': () => [symbols, 'start'],
  'LineTable.at': () => [symbols.lines, 0x200],
  'LineTable.fileNamed': () => [symbols.lines, 'a.s'],
  'LineTable.find': () => [symbols.lines, 'a.s', 1],
  'Mirrors.among': () => [program.segments],
  'Mirrors.placeOf': () => [mirrors(), 0x200],
  'Mirrors.same': () => [mirrors(), 0x200, 0x300],
  'Mirrors.of': () => [mirrors(), 0x200, 16],
};

const disassembler = {
  disassemble: () => [bytes, mos6502, { at: 0x200 }],
  decodeInstruction: () => [map(), 0x200, mos6502],
  ...each('formatListing, formatSource', () => [instructions, mos6502]),
  ...each('new Disassembly, vectorSymbols', () => [program, mos6502]),
  'CodeDataLog.read': () => [encode(new tools.CodeDataLog().toText())],
  'CodeDataLog.record': () => [new tools.CodeDataLog(), cpu()],
  'CodeDataLog.addInstruction': () => [new tools.CodeDataLog(), 0x200, Uint8Array.of(0xea)],
  'CodeDataLog.addData': () => [new tools.CodeDataLog(), 0x200],
};

const traces = {
  ownRegistersText: () => [mos6502, cpu().getRegisters()],
  formatBusCycle: () => [cycle, mos6502],
  'Tracer.start': () => [new tools.Tracer(), machine(), { format: 'nestest', writeLine: nothing }],
  diffTraces: () => [log(), log()],
};

const debuggers = {
  'new Debugger': () => [create],
  ...each('attach, new AttachedDebugger', () => [cpu(), {}]),
  ...each(
    'Debugger.run, Debugger.step, Debugger.stepCycle, Debugger.stepOver, Debugger.stepLine, Debugger.stepOverLine, Debugger.stepBack, Debugger.stepBackCycle, Debugger.disassemble, Debugger.recentCycles',
    () => [debug(), 2],
  ),
  ...each('Debugger.stepOut, Debugger.resume', () => [after(debug(), (own) => own.run(6)), 20]),
  ...each('Debugger.runTo, Debugger.addBreakpoint, Debugger.addWatchpoint', () => [debug(), 0x202]),
  'Debugger.remove': () => [after(debug(), (own) => own.addBreakpoint(0x202)), 1],
  'Debugger.setRegisters': () => [debug(), { a: 1 }],
  'Debugger.set': () => [debug(), 'a', 1],
  'Debugger.poke': () => [debug(), 0x200, Uint8Array.of(1)],
  ...each('Debugger.setIrq, Debugger.setNmi', () => [debug(), true]),
  'Debugger.evaluate': () => [debug(), '1'],
  'AttachedDebugger.profiling=': () => [attached(), true],
  'AttachedDebugger.proceed': () => [attached(), 'step'],
  'AttachedDebugger.resume': () => [after(attached(), (own) => [own.addBreakpoint(0x205), own.run(1)]), 20],
};

const reference = {
  ...each('chipKind, describeTraits, describeVariant', () => [mos6502]),
  describeOpcode: () => [mos6502, 0xea],
  describeFamily: () => [[]],
  describeInstruction: () => ['nop', { variants: [mos6502] }],
  listInstructions: () => [{ variants: [] }],
  withProse: () => [mos6502, {}],
};

const conformance = {
  checkProperties: () => [mos6502, { runs: 1 }],
  checkVectors: () => [mos6502, JSON.parse(readFileSync(join(vectors, '66.json'), 'utf8')).slice(0, 1)],
  compareOpcodes: () => [mos6502, ricoh2A03, { states: 1 }],
  compareProgram: () => [program, [mos6502, ricoh2A03]],
  explainSteps: () => [[mos6502, ricoh2A03], steps],
  differingRegisters: () => [steps.map((step) => step.after)],
  formatFailure: () => [{ name: 'one', problems: [], cycles: [] }],
  conform: () => [vectors, mos6502, { runs: 1 }],
  createContainer: () => [[]],
  main: () => [['--version']],
};

export const rightCalls: Record<string, () => unknown[]> = {
  ...core,
  ...consoles,
  ...machines,
  ...files,
  ...disassembler,
  ...traces,
  ...debuggers,
  ...reference,
  ...conformance,
};
