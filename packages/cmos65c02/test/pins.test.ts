import { Rockwell65C02, Synertek65C02, Wdc65C02 } from '@cpu65/cmos65c02';
import { Signal } from '@cpu65/core';
import { describe, expect, it } from 'vitest';
import { HANDLERS, rig, START } from '../../../test-support/rig.js';

describe.each([Wdc65C02, Rockwell65C02, Synertek65C02])('%o', (Cpu) => {
  const create = (bus) => new Cpu(bus);

  it('enters an NMI once for each edge, pushing B as 0 and then clearing D', () => {
    const { cpu, written, vectors } = rig(create, [], { p: 0x0c });
    cpu.setNmi(true);
    expect([cpu.step(), cpu.step(), cpu.pc, cpu.p]).toEqual([2, 7, HANDLERS.nmi, 0x24]);
    expect(written()).toEqual([0x80, 0x01, 0x2c]);
    cpu.run(50);
    expect(vectors()).toEqual([0xfffa]);
    cpu.setNmi(false);
    cpu.setNmi(true);
    cpu.run(50);
    expect(vectors()).toEqual([0xfffa, 0xfffa]);
  });

  it.each([0, 1, 2, 3, 4, 5, 6])('finishes a BRK, then enters an NMI from its cycle %i', (cycle) => {
    const host = rig(create, [0x00]);
    host.tick(cycle);
    host.cpu.setNmi(true);
    host.cpu.run(40);
    expect(host.vectors()).toEqual([0xfffe, 0xfffa]);
  });

  it('polls in the last cycle of a taken branch', () => {
    const host = rig(create, [0x80, 0x10]);
    host.tick(1);
    host.cpu.setIrq(true);
    host.tick(2);
    expect(host.cpu.interruptPending).toBe(true);
  });

  it('resets in seven cycles with no write, clearing D', () => {
    const { cpu, written } = rig(create, [], { p: 0xcb, a: 1, x: 2, y: 3 });
    cpu.reset();
    expect(cpu.getRegisters()).toEqual({ a: 1, x: 2, y: 3, s: 0xfc, pc: HANDLERS.reset, p: 0xe7 });
    expect([cpu.cycles, written()]).toEqual([7, []]);
  });

  it('stalls on writes too', () => {
    const host = rig(create, [0x85, 0x10], { a: 7 });
    host.tick(2);
    host.cpu.setRdy(true);
    expect([host.cpu.step(), host.cpu.run(2), host.cpu.betweenInstructions]).toEqual([1, 2, false]);
    host.cpu.setRdy(false);
    expect([host.cpu.step(), host.cpu.betweenInstructions, host.written()]).toEqual([1, true, [7, 7, 7, 7]]);
  });

  it('sets V on an edge of SO, and not again while it is held', () => {
    const { cpu } = rig(create, [0xea, 0xb8]);
    cpu.setSo(true);
    cpu.step();
    expect(cpu.p & 0x40).toBe(0x40);
    cpu.run(6);
    expect(cpu.p & 0x40).toBe(0);
  });

  it('holds an interrupt back over a one-cycle NOP', () => {
    const { cpu, written } = rig(create, [0x03, 0x03]);
    cpu.setIrq(true);
    expect([cpu.step(), cpu.step(), cpu.step(), cpu.step()]).toEqual([1, 1, 2, 7]);
    expect(written().slice(0, 2)).toEqual([0x80, 0x03]);
  });
});

describe('WAI and STP', () => {
  const create = (bus) => new Wdc65C02(bus);

  it('waits on idle cycles, giving control back', () => {
    const { cpu, calls } = rig(create, [0xcb]);
    expect([cpu.step(), cpu.status, cpu.step(), cpu.run(50), cpu.pc]).toEqual([
      3,
      'waiting',
      1,
      50,
      START + 1,
    ]);
    expect(calls.slice(3).every(({ kind, signals }) => kind === 'idle' && signals === Signal.Halted)).toBe(
      true,
    );
  });

  it.each([
    ['setIrq', 0xfffe],
    ['setNmi', 0xfffa],
  ])('wakes two cycles after %s, and returns to the next instruction', (setter, vector) => {
    const host = rig(create, [0xcb]);
    host.cpu.run(10);
    host.cpu[setter](true);
    host.tick(2 + 7);
    expect([host.cpu.status, host.vectors(), host.written()]).toEqual([
      'running',
      [vector],
      [0x80, 0x01, 0x20],
    ]);
  });

  it('carries on after SEI, WAI and an IRQ, with no vector read', () => {
    const { cpu, vectors } = rig(create, [0x78, 0xcb, 0xe8]);
    cpu.run(20);
    cpu.setIrq(true);
    cpu.run(20);
    expect([cpu.x, cpu.status, vectors()]).toEqual([1, 'running', []]);
  });

  it('leaves STP for nothing but a reset', () => {
    const { cpu, vectors } = rig(create, [0xdb]);
    expect(cpu.step()).toBe(3);
    cpu.setIrq(true);
    cpu.setNmi(true);
    expect([cpu.run(30), cpu.status, vectors()]).toEqual([30, 'stopped', []]);
    cpu.setReset(true);
    cpu.run(4);
    cpu.setReset(false);
    cpu.run(30);
    expect([cpu.status, vectors()]).toEqual(['running', [0xfffc]]);
  });
});
