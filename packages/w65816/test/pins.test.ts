import { Signal } from '@cpu65/core';
import { Wdc65816 } from '@cpu65/w65816';
import { describe, expect, it } from 'vitest';
import { HANDLERS, rig, START } from '../../../test-support/rig.js';

const create = (bus) => new Wdc65816(bus);
const native = { e: 0, p: 0x09, a: 0x1234, x: 0x5678, y: 0x9abc, s: 0x2345, d: 0x1101, dbr: 0x7e };

describe('RESET', () => {
  const after = {
    e: 1,
    p: 0x35,
    a: 0x1234,
    x: 0x78,
    y: 0xbc,
    s: 0x142,
    d: 0,
    dbr: 0,
    pbr: 0,
    pc: HANDLERS.reset,
  };

  it('returns to emulation mode with no write', () => {
    const { cpu, written } = rig(create, [], { ...native, pbr: 5 });
    cpu.reset();
    expect([cpu.getRegisters(), cpu.cycles, written()]).toEqual([after, 7, []]);
  });

  it.each([
    ['STP', [0xdb]],
    ['WAI', [0xcb]],
    ['a read-modify-write', [0xea, 0xfe, 0x00, 0x10]],
  ])('by the pin, ends %s', (_name, program) => {
    const host = rig(create, program, native);
    host.tick(3);
    host.cpu.setReset(true);
    host.tick(6);
    host.cpu.setReset(false);
    host.tick(2 + 7);
    expect([host.cpu.getRegisters(), host.cpu.status, host.written()]).toEqual([after, 'running', []]);
  });
});

describe('RDY', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7, 8])('repeats cycle %i of INC abs,X, whatever its kind', (cycle) => {
    const [free, stalled] = [0, 1].map(() => rig(create, [0xfe, 0x00, 0x10], native));
    free.cpu.step();
    stalled.tick(cycle);
    stalled.cpu.setRdy(true);
    expect(stalled.cpu.run(2)).toBe(2);
    stalled.cpu.setRdy(false);
    stalled.cpu.step();
    expect(stalled.calls).toEqual(free.calls.toSpliced(cycle, 0, free.calls[cycle], free.calls[cycle]));
    expect(stalled.cpu.getRegisters()).toEqual(free.cpu.getRegisters());
  });
});

describe('ABORT', () => {
  it.each([
    ['native', native, 0xffe8],
    ['emulation', { e: 1, p: 0x39, a: 0x1234, x: 5, y: 6, d: 0x1101, dbr: 0x7e }, 0xfff8],
  ])(
    'lets any instruction finish its cycles but change no register, in %s mode',
    (_mode, registers, vector) => {
      for (let opcode = 0; opcode < 0x100; opcode++) {
        if (opcode === 0xcb || opcode === 0xdb) continue;
        const free = rig(create, [opcode, 0x31, 0x42], registers);
        const before = free.cpu.getRegisters();
        const length = free.cpu.step();
        for (let cycle = 0; cycle < length; cycle++) {
          const host = rig(create, [opcode, 0x31, 0x42], registers);
          host.tick(cycle);
          host.cpu.setAbort(true);
          host.cpu.step();
          expect([opcode, cycle, host.cpu.getRegisters(), host.calls]).toEqual([
            opcode,
            cycle,
            before,
            free.calls,
          ]);
          host.cpu.step();
          expect([host.vectors().at(-1), host.cpu.pc]).toEqual([vector, HANDLERS.abort]);
          expect(host.written().slice(-3, -1)).toEqual([0x80, 0x00]);
        }
      }
    },
  );

  it('acts once for each edge, and comes before an NMI', () => {
    const { cpu, vectors } = rig(create, [], native);
    cpu.setNmi(true);
    cpu.setAbort(true);
    cpu.run(60);
    expect(vectors()).toEqual([0xffe8, 0xffea]);
  });

  it('set in a bus call of run(), aborts the next instruction', () => {
    const host = rig(create, [0xe8, 0xe8], native);
    host.during = () => host.cpu.setAbort(true);
    host.cpu.run(12);
    expect([host.cpu.x, host.written().slice(0, 3)]).toEqual([0x5679, [0x00, 0x80, 0x01]]);
  });
});

describe('WAI', () => {
  it('carries on after SEI, WAI and an IRQ raised in a halted cycle, with no vector read', () => {
    const host = rig(create, [0x78, 0xcb, 0xe8], native);
    host.during = (_call, cycle) => cycle === 20 && host.cpu.setIrq(true);
    host.cpu.run(40);
    expect(host.calls.findLastIndex(({ signals }) => signals & Signal.Halted)).toBe(22);
    expect([host.cpu.x, host.vectors()]).toEqual([0x5679, []]);
  });
});

describe('the WDM hook', () => {
  it.each(['run', 'tick'])('gets the operand, and may change every register, under %s()', (drive) => {
    const host = rig(create, [0x42, 0x7b]);
    const seen = [];
    const changed = { ...native, pbr: 3, pc: 0x4000 };
    host.memory.set(0x034000, 0xa9);
    host.cpu.onWdm = (operand, cpu) => {
      seen.push(operand, cpu.pc, cpu.cycles);
      cpu.setRegisters(changed);
    };
    if (drive === 'run') host.cpu.run(5);
    else host.tick(5);
    expect(seen).toEqual([0x7b, START + 2, 2]);
    expect(host.cpu.getRegisters()).toEqual({ ...changed, a: 0xeaea, p: 0x89, pc: 0x4003 });
  });

  it('runs once however long RDY stalls, and can stop run()', () => {
    const host = rig(create, [0x42, 0x00]);
    let count = 0;
    host.cpu.onWdm = (_operand, cpu) => {
      count++;
      cpu.stop();
    };
    host.tick(1);
    host.cpu.setRdy(true);
    host.tick(3);
    host.cpu.setRdy(false);
    expect([host.cpu.run(100), count]).toEqual([1, 1]);
  });
});

describe('the register setters', () => {
  it('apply the width rules', () => {
    const { cpu } = rig(create, [], native);
    cpu.p = 0x30;
    expect([cpu.a, cpu.x, cpu.y]).toEqual([0x1234, 0x78, 0xbc]);
    cpu.x = 0x1ff;
    cpu.p = 0x00;
    expect([cpu.a, cpu.x]).toEqual([0x1234, 0xff]);
    cpu.e = 1;
    cpu.p = 0x00;
    expect([cpu.p, cpu.s]).toEqual([0x30, 0x145]);
  });

  it('refuse a change of width in mid-instruction, but take other flags', () => {
    const { cpu } = rig(create, [0xa2, 0x34, 0x12], native);
    cpu.tick();
    expect(() => (cpu.p = 0x10)).toThrow('cannot change M or X in mid-instruction');
    expect(() => (cpu.e = 1)).toThrow('cannot change E in mid-instruction');
    cpu.p = 0x40;
    cpu.step();
    expect([cpu.x, cpu.p, cpu.e]).toEqual([0x1234, 0x40, 0]);
  });
});

it('gives internal and halted cycles to read when the bus has no idle', () => {
  const signals = [];
  const cpu = new Wdc65816({ read: (_address, bits) => (signals.push(bits), 0xcb), write() {} });
  cpu.run(4);
  expect(signals).toEqual([
    Signal.Sync | Signal.Program | Signal.Data,
    Signal.Dummy,
    Signal.Dummy,
    Signal.Halted,
  ]);
});
