import {
  compareOpcodes,
  compareProgram,
  differingRegisters,
  explainSteps,
  type OpcodeComparison,
  type ProgramComparisonOptions,
} from '@cpu65/conformance';
import type { Variant } from '@cpu65/core';
import { assemble } from '@cpu65/tools';
import { beforeAll, describe, expect, it } from 'vitest';
import { boot, family, mos6502, ricoh2A03, rockwell65C02, wdc65816, wdc65C02 } from './support/family.ts';
import { altered } from './support/faults.ts';

function compare(
  source: string,
  variants: Variant[] = [mos6502, wdc65C02],
  options?: ProgramComparisonOptions,
) {
  return compareProgram(assemble(source.replaceAll(';', '\n'), wdc65816), variants, options);
}

const reasons = (...args: Parameters<typeof compare>) =>
  compare(...args).differences.flatMap(({ aspect, reasons }) =>
    reasons.map((reason) => `${aspect}: ${reason}`),
  );

const DECIMAL = 'sed; sec; lda #$90; sbc #$0f';

describe('comparing a program', () => {
  it('finds the first difference in results, in timing and in bus activity', () => {
    expect(reasons(DECIMAL)).toEqual([
      'results: in decimal mode, SBC leaves A = $8B, N set on the 6502 but A = $7B, N clear on the 65C02',
      'timing: decimal mode costs the 65C02 one cycle',
      'bus: decimal mode adds a cycle on the 65C02: cycle 3 discards a byte from $0000',
    ]);
    expect(compare(DECIMAL)).toMatchObject({ cycles: [8, 9], end: 'found' });
    expect(compare(DECIMAL).differences[0]).toMatchObject({
      address: 0x204,
      index: 3,
      instructions: ['SBC #$0F', 'SBC #$0F'],
    });
  });

  it('finds none in a program that all six run alike', () => {
    expect(compare('ldx #3; lda #1; asl a; tay; sta $10; ldx $10; pha', family)).toMatchObject({
      differences: [],
      instructions: 7,
      end: 'left',
    });
  });

  it('groups the variants that agree', () => {
    expect(reasons(DECIMAL, family, { only: ['results'] })).toEqual([
      'results: in decimal mode, SBC leaves A = $8B on the 6502 and 65816 but A = $81 on the 2A03',
      'results: in decimal mode, SBC leaves A = $8B, N set on the 6502 and 65816 but A = $7B, N clear on the 65C02',
    ]);
  });

  it.each([
    [
      'inc $10',
      'bus: the middle cycle of a read-modify-write writes the old value back to $0010 on the 6502 but reads $0010 again on the 65C02',
    ],
    [
      'ldx #1; lda $30ff,x',
      'bus: the spare read in cycle 4 discards a byte from $3000 on the 6502 but reads $0204 again on the 65C02',
    ],
    ['asl $3000,x', 'timing: staying within a page saves the 65C02 one cycle'],
    ['sed; brk', 'results: BRK leaves D set on the 6502 but D clear on the 65C02'],
    [
      'jmp ($30ff)',
      'bus: the address wraps within its page to $3000 on the 6502 but carries to $3100 on the 65C02',
    ],
    [
      'stz $10',
      'results: $64 is NOP direct on the 6502 but STZ direct on the 65C02; it leaves $0010 as it was on the 6502 but $00 at $0010 on the 65C02',
    ],
  ])('explains %s', (source, reason) => {
    expect(reasons(source)).toContain(reason);
  });

  it('shows that indexing past $FFFF reaches bank 1 on a 65816', () => {
    expect(reasons('ldx #2; sta $ffff,x', [mos6502, wdc65816], { only: ['results'] })[0]).toMatch(
      'the address wraps within its bank to $0001 on the 6502 but carries to $010001 on the 65816',
    );
  });

  it('looks on for the aspects that have not differed yet', () => {
    const { differences } = compare(`inc $10; inc $11; asl $3000,x; ${DECIMAL}`);
    expect(differences.map(({ aspect, index }) => [aspect, index])).toEqual([
      ['bus', 0],
      ['timing', 2],
      ['results', 6],
    ]);
  });

  it('with all, tells a repeated difference once and counts it', () => {
    const { differences } = compare('ldx #5; loop: inc $10; dex; bne loop; inc $11', undefined, {
      all: true,
    });
    expect(differences.map(({ address, times }) => [address, times])).toEqual([
      [0x202, 5],
      [0x207, 1],
    ]);
  });

  it("carries on from the first CPU's registers and memory, so that effects are not told as differences", () => {
    const { differences, end } = compare(`${DECIMAL}; sta $10; stz $10; lda $10; tax`, undefined, {
      all: true,
      only: ['results'],
    });
    expect([differences.map(({ index }) => index), end]).toEqual([[3, 5], 'left']);
  });

  it.each([
    ['trap', 'here: jmp here', [mos6502, wdc65816], {}],
    ['left', 'lda #$7F; pha; pha; lda #>here; pha; lda #<(here-1); pha; here: rts', [mos6502, wdc65816], {}],
    ['limit', 'loop: inx; jmp loop', [mos6502, wdc65816], { maxCycles: 100 }],
    ['until', 'nop; nop; inc $10', [mos6502, wdc65C02], { until: 0x202 }],
    ['halt', 'stp; nop', [wdc65C02, wdc65816], { only: ['results'] }],
    ['parted', 'stp; nop', [wdc65C02, rockwell65C02], { all: true }],
    ['parted', 'clc; xce; nop', [wdc65816, wdc65C02], { all: true }],
    ['left', 'lda #2; mvn #0,#0', [wdc65816, wdc65816], {}],
  ] as const)('ends with %s for %s', (end, source, variants, options) => {
    expect(compare(source, [...variants], options).end).toBe(end);
  });

  it('needs two CPUs', () => {
    expect(() => compare('nop', [mos6502])).toThrow('two CPUs');
  });
});

describe('explaining steps', () => {
  const { steps } = compare(DECIMAL).differences[0];

  it('gives nothing for steps that are alike', () => {
    expect(explainSteps([mos6502, mos6502], [steps[0], steps[0]])).toEqual([]);
  });

  it('says so when the CPUs began apart', () => {
    const apart = { ...steps[1], before: { ...steps[1].before, y: 1 } };
    expect(explainSteps([mos6502, wdc65C02], [steps[0], apart])[0].reasons[0]).toMatch(
      /^Y differed already; /,
    );
  });

  it('holds an 8-bit chip against a 65816 in emulation mode', () => {
    const [narrow, wide] = [mos6502, wdc65816].map((variant) => boot(variant, []).cpu.getRegisters());
    expect(differingRegisters([narrow, wide])).toEqual([]);
    expect(differingRegisters([narrow, { ...wide, a: 0x100, dbr: 1 }])).toEqual(['a', 'dbr']);
  });
});

describe('comparing opcodes', () => {
  let found: OpcodeComparison[];
  beforeAll(() => void (found = compareOpcodes(mos6502, wdc65C02)), 120_000);

  const kinds = (opcode: number) =>
    found
      .find((entry) => entry.opcode === opcode)
      ?.differences.map(({ aspect, cause }) => `${aspect} ${cause}`)
      .sort();

  it.each([
    ['decimal flags and timing', 0x69, ['bus decimal', 'cycles decimal', 'flags decimal']],
    ['the result of decimal SBC', 0xe9, ['bus decimal', 'cycles decimal', 'flags decimal', 'result decimal']],
    ['JMP ($xxFF)', 0x6c, ['bus spare-cycle', 'bus wrap', 'cycles other', 'result wrap']],
    ['the middle cycle of read-modify-write', 0xe6, ['bus read-modify-write']],
    ['spare reads', 0xbd, ['bus spare-cycle']],
    [
      'shifts with abs,X',
      0x1e,
      ['bus page-crossing', 'bus read-modify-write', 'bus spare-cycle', 'cycles page-crossing'],
    ],
    ['D after BRK', 0x00, ['flags other']],
    ['nothing in LDA #', 0xa9, undefined],
  ])('finds %s', (_, opcode, expected) => {
    expect(kinds(opcode)).toEqual(expected);
  });

  it('finds another meaning and another length', () => {
    expect(kinds(0x03)).toEqual(
      expect.arrayContaining(['meaning meaning', 'length meaning', 'result meaning']),
    );
  });

  it('gives examples that show their difference when they are run', () => {
    for (const { aspect, example, reason } of found.flatMap(({ differences }) => differences)) {
      const [one, other] = [mos6502, wdc65C02].map((variant) => {
        const { cpu, memory, log } = boot(variant, [], example.registers, Object.fromEntries(example.memory));
        const cycles = cpu.step();
        const { p, ...registers } = cpu.getRegisters();
        const { mnemonic, mode } = variant.opcodes[example.memory[0][1]];
        const result = [
          registers,
          cpu.status,
          [...memory].sort(),
          new Set(log.filter((cycle) => cycle[0] === 'w')),
        ];
        const operands = mode.operands.map(({ bytes }) => (typeof bytes === 'number' ? bytes : 1));
        return {
          meaning: [mnemonic, mode],
          length: operands,
          result,
          flags: p,
          cycles,
          bus: [log, [...memory]],
        }[aspect];
      });
      expect(one, reason).not.toEqual(other);
    }
  });

  it('finds only decimal arithmetic and LXA between the 6502 and the 2A03', () => {
    const differing = compareOpcodes(mos6502, ricoh2A03, { states: 60 });
    expect(new Set(differing.map(({ meanings }) => meanings[0].slice(0, 3)))).toEqual(
      new Set(['ADC', 'SBC', 'RRA', 'ISC', 'ARR', 'LXA']),
    );
    const arithmetic = differing.filter(({ opcode }) => opcode !== 0xab);
    expect(new Set(arithmetic.flatMap(({ differences }) => differences.map(({ cause }) => cause)))).toEqual(
      new Set(['decimal']),
    );
  });

  it("finds what was changed in a user's 65816, in native mode too, and nothing else", () => {
    const mine = altered(wdc65816, { opcodes: { 0xbb: wdc65816.opcodes[0x9b] } });
    const differing = compareOpcodes(wdc65816, mine, { states: 20, only: ['result'] });
    expect(differing).toMatchObject([
      { opcode: 0xbb, meanings: ['TYX', 'TXY'], differences: [{ aspect: 'result' }] },
    ]);
  });
});
