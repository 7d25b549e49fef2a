import { instructionBytes, type Variant } from '@cpu65/core';
import { mos6502 } from '@cpu65/nmos6502/definition';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeWithProgram } from '../../../test-support/needs.js';
import { family } from '../src/family.js';
import {
  assemble,
  decodeInstruction,
  disassemble,
  formatListing,
  formatSource,
  SymbolTable,
  type DisassembleOptions,
} from '../src/index.js';
import { ca65, fromHex, toHex } from './toolchain.js';

const textOf = (bytes: string, cpu: string, options?: DisassembleOptions) =>
  disassemble(fromHex(bytes), cpu, options)
    .map(({ text }) => text)
    .join('; ');

const table = (names: Record<string, number>) =>
  new SymbolTable(Object.entries(names).map(([name, address]) => ({ name, address })));

describe('decoding', () => {
  it('takes a plain array', () => {
    expect(disassemble([0xa9, 0x01, 0xea], '6502').map(({ text }) => text)).toEqual(['LDA #$01', 'NOP']);
  });

  it.each([
    ['6502', 'b1 10 0a ad 12 00 a7 10 00 12', 0x400, 'LDA ($10),Y; ASL A; LDA $0012; LAX $10; BRK #$12'],
    ['6502', 'd0 7f', 0xfff0, 'BNE $0071'],
    ['6502', 'ea ad 12', 0x400, 'NOP; .byte $AD, $12'],
    ['65c02', '8f 12 fd', 0x400, 'BBS0 $12,$0400'],
    ['65816', '54 7f 7e 22 56 34 12 b3 01', 0, 'MVN #$7E,#$7F; JSL $123456; LDA ($01,S),Y'],
    ['65816', '82 00 90', 0x120000, 'BRL $129003'],
  ])('%s: %s', (cpu, bytes, at, text) => {
    expect(textOf(bytes, cpu, { at })).toBe(text);
  });

  it('gives the parts of an instruction', () => {
    expect(disassemble(fromHex('20 34 12'), '65816', { at: 0x058000 })).toMatchObject([
      { address: 0x058000, bytes: [0x20, 0x34, 0x12], mnemonic: 'JSR', values: [0x1234], target: 0x051234 },
    ]);
  });

  it.each([
    ['c2 20 a9 ea ea a2 ea', {}, 'REP #$20; LDA #$EAEA; LDX #$EA'],
    ['e2 20 a9 ea a2 ea ea', { m: 16, x: 16 }, 'SEP #$20; LDA #$EA; LDX #$EAEA'],
    ['c2 30 a9 ea', { emulation: true }, 'REP #$30; LDA #$EA'],
    ['18 78 fb c2 10 a2 ea ea', { emulation: true }, 'CLC; SEI; XCE; REP #$10; LDX #$EAEA'],
    ['c2 01 fb c2 10 a2 ea ea', { emulation: true }, 'REP #$01; XCE; REP #$10; LDX #$EAEA'],
    ['38 fb c2 30 a9 ea ea', { m: 16 }, 'SEC; XCE; REP #$30; LDA #$EA; NOP'],
    ['38 fb fb a9 ea c2 20 a9 ea ea', { m: 16 }, 'SEC; XCE; XCE; LDA #$EA; REP #$20; LDA #$EAEA'],
  ] as const)('follows the widths through %s from %j', (bytes, widths, text) => {
    expect(textOf(bytes, '65816', { widths })).toBe(text);
  });

  it('names addresses, but not other numbers', () => {
    const symbols = table({ pointer: 0x10, INIDISP: 0x2100, 'lo\x1bop': 0x018000, zero: 0x8000 });
    expect(textOf('b7 10 a9 10 a3 10 8d 00 21 4c 00 80', '65816', { at: 0x018000, symbols })).toBe(
      'LDA [pointer],Y; LDA #$10; LDA $10,S; STA INIDISP; JMP lo\\x1Bop',
    );
  });

  it('only peeks at a bus, at the bytes of the instruction, and wraps within the bank', () => {
    const peeked: number[] = [];
    const bus = { read: () => expect.unreachable(), peek: (address: number) => (peeked.push(address), 0xad) };
    expect(decodeInstruction(bus, 0x12ffff, '65816').text).toBe('LDA $ADAD');
    expect(peeked).toEqual([0x12ffff, 0x120000, 0x120001]);
    expect(disassemble(bus, '65816', { at: 0x12fffe, count: 2 })[1].address).toBe(0x120001);
  });

  it('refuses a bus with no peek, and code that is off the bus', () => {
    expect(() => disassemble({}, '6502')).toThrow('a bus with no peek');
    expect(() => disassemble(fromHex('ea ea'), '6502', { at: 0xffff })).toThrow('runs past $FFFF');
  });
});

describe('text', () => {
  const symbols = table({ start: 0x400, screen: 0xd020 });
  const instructions = disassemble(fromHex('8d 20 d0 ad 12 00 1a d0 fa 00 01 4c'), '6502', {
    at: 0x400,
    symbols,
  });

  it('is a listing', () => {
    expect(formatListing(instructions, '6502', { symbols }).split('\n')).toEqual([
      'start:',
      '0400  8D 20 D0  STA screen',
      '0403  AD 12 00  LDA $0012',
      '0406  1A       *NOP',
      '0407  D0 FA     BNE $0403',
      '0409  00 01     BRK #$01',
      '040B  4C        .byte $4C',
      '',
    ]);
  });

  it('gives an immediate operand no size, though 6502X has two opcodes for SBC', () => {
    expect(formatSource(disassemble(fromHex('a7 01 e9 00'), '6502'), '6502')).toContain('SBC #$00');
  });

  it('is source', () => {
    expect(formatSource(instructions, '6502', { symbols }).replace(/\s+/g, ' ').trim()).toBe(
      '.setcpu "6502" screen = $D020 .org $0400 start: STA screen L0403: LDA a:$0012 .byte $1A ; NOP ' +
        'BNE L0403 BRK .byte $01 .byte $4C',
    );
  });
});

interface Case {
  bytes: Uint8Array;
  options: DisassembleOptions;
}

/** Every opcode in every width, with operands at the edges of each size, at the edges of a bank. */
function everyOpcode(variant: Variant): Case[] {
  const top = 2 ** variant.addressBits;
  const operands = ['00 00 00', '12 00 00', '80 7f 00', '7f 80 01', 'ff ff ff'].map(fromHex);
  return variant.widths.flatMap((widths) =>
    variant.opcodes.flatMap((info, opcode) =>
      operands.flatMap((operand) => {
        const bytes = Uint8Array.of(opcode, ...operand).subarray(0, instructionBytes(info, widths));
        const places = info.mode.operands.some(({ kind }) => kind === 'relative')
          ? [0, top - bytes.length]
          : [0x400];
        return places.map((at) => ({ bytes, options: { at, widths } }));
      }),
    ),
  );
}

/** Random bytes that often refer to themselves and to symbols, many of whose names ca65 would refuse. */
function randomCases(variant: Variant): Case[] {
  const name = fc.oneof(
    fc.constantFrom('a', 'Z', 'lda', 'INA', 'TAD', '@x', ':pos_1_0', 'L0010', '9'),
    fc.string(),
  );
  const byte = fc.oneof(fc.nat(255), fc.nat(255), fc.constantFrom(0, 1, 0x80, 0xff));
  const places = [0, 0x8000, 0xf800, ...(variant.addressBits > 16 ? [0x010000, 0x01fc00, 0x808000] : [])];
  const entries = fc.array(fc.tuple(name, fc.nat(0x200), fc.boolean()), { minLength: 100, maxLength: 100 });
  const bytes = fc.array(byte, { minLength: 2000, maxLength: 2048 });
  return places.flatMap((at) =>
    fc.sample(fc.tuple(bytes, entries), { seed: at + 65, numRuns: 2 }).map(([values, named]) => {
      const symbols = named.map(([name, offset, inside]) => ({ name, address: (inside ? at : 0) + offset }));
      return { bytes: Uint8Array.from(values), options: { at, symbols: new SymbolTable(symbols) } };
    }),
  );
}

function sourcesFor(variant: Variant) {
  // One file for all the opcodes. Their addresses repeat, so their labels are numbered.
  const single = everyOpcode(variant);
  const text = single.map(({ bytes, options }, index) =>
    formatSource(disassemble(bytes, variant, options), variant).replace(/\bL[\dA-F]{4,6}\b/g, `$&_${index}`),
  );
  return [
    { source: text.join(''), bytes: single.flatMap(({ bytes }) => [...bytes]) },
    ...randomCases(variant).map(({ bytes, options }) => ({
      source: formatSource(disassemble(bytes, variant, options), variant, options),
      bytes,
    })),
  ];
}

const swapped = mos6502.opcodes.map(
  (_, opcode, all) => all[opcode === 0x02 ? 0xea : opcode === 0x66 ? 0x06 : opcode],
);
const ownVariant: Variant = { ...mos6502, id: 'own', aliases: [], opcodes: swapped };

describe.each([...family, ownVariant])('source for the $id', (variant) => {
  let made: ReturnType<typeof sourcesFor> | undefined;
  const sources = () => (made ??= sourcesFor(variant));

  it('assembles back to the same bytes', () => {
    for (const { source, bytes } of sources())
      expect(toHex(assemble(source, variant).bytes)).toBe(toHex(bytes));
  });

  describeWithProgram('ca65', 'under the real ca65', () => {
    it('assembles back to the same bytes', () => {
      for (const { source, bytes } of sources()) expect(toHex(ca65(source))).toBe(toHex(bytes));
    });
  });
});

describe.each(family)('the documented opcodes of the $id', (variant) => {
  const instructions = variant.opcodes
    .map(
      (_, opcode) =>
        disassemble(Uint8Array.of(opcode, 0x12, 0x34, 0x56), variant, { at: 0x8000, count: 1 })[0],
    )
    .filter(({ info }) => info.standing === 'documented');

  it('are written as data only where versions of ca65 disagree', () => {
    const comments = formatSource(instructions, variant).match(/;.*/g) ?? [];
    expect(comments).toEqual(variant.id === 'wdc65c02' ? ['; WAI', '; STP'] : []);
  });

  it('assemble from the text of a listing', () => {
    const again = instructions.map(({ text }) => toHex(assemble(text, variant, { at: 0x8000 }).bytes));
    expect(again).toEqual(instructions.map(({ bytes }) => toHex(bytes)));
  });
});
