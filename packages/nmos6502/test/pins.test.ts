import { Signal } from '@cpu65/core';
import { Mos6502, Ricoh2A03 } from '@cpu65/nmos6502';
import { describe, expect, it } from 'vitest';
import { HANDLERS, rig, START } from '../../../test-support/rig.js';

describe.each([Mos6502, Ricoh2A03])('%o', (Cpu) => {
  const create = (bus) => new Cpu(bus);

  it('keeps the clock moving while jammed, deaf to IRQ and NMI', () => {
    const { cpu, calls, vectors } = rig(create, [0x02]);
    expect([cpu.step(), cpu.status]).toEqual([5, 'jammed']);
    cpu.setIrq(true);
    cpu.setNmi(true);
    expect([cpu.step(), cpu.run(100), cpu.cycles, cpu.pc]).toEqual([1, 100, 106, START + 1]);
    expect(calls.slice(5).every(({ kind, address }) => kind === 'read' && address === 0xffff)).toBe(true);
    expect(vectors()).toEqual([]);
  });

  it.each(['pin', 'method'])('restarts from a jam on reset, by %s', (way) => {
    const host = rig(create, [0x02]);
    host.cpu.run(20);
    if (way === 'method') host.cpu.reset();
    else {
      host.cpu.setReset(true);
      host.tick(2);
      host.cpu.setReset(false);
      host.tick(2 + 7);
    }
    expect([host.cpu.status, host.cpu.pc, host.cpu.s]).toEqual(['running', HANDLERS.reset, 0xfc]);
  });

  it('keeps D through a reset, and reaches the state that NES logs start from', () => {
    const cpu = create({ read: () => 0xc0, write() {} });
    cpu.reset();
    expect([cpu.pc, cpu.p, cpu.s, cpu.cycles]).toEqual([0xc0c0, 0x24, 0xfd, 7]);
    cpu.p = 0x08;
    cpu.reset();
    expect(cpu.p).toBe(0x2c);
  });

  it('stalls on reads but not on writes', () => {
    const host = rig(create, [0x85, 0x10]);
    host.tick(2);
    host.cpu.setRdy(true);
    host.tick(3);
    expect(
      host.calls.slice(2).map(({ kind, address, signals }) => [kind, address, signals & Signal.Sync]),
    ).toEqual([
      ['write', 0x10, 0],
      ['read', START + 2, Signal.Sync],
      ['read', START + 2, Signal.Sync],
    ]);
  });

  it('lets an NMI take over a BRK, which still pushes B', () => {
    const host = rig(create, [0x00]);
    host.during = (_call, cycle) => cycle === 2 && host.cpu.setNmi(true);
    host.cpu.run(30);
    expect([host.vectors(), host.written()]).toEqual([[0xfffa], [0x80, 0x02, 0x30]]);
  });
});
