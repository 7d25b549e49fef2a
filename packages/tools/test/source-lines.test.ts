import { mos6502 } from '@cpu65/nmos6502/definition';
import { describe, expect, it } from 'vitest';
import { describeWithProgram } from '../../../test-support/needs.js';
import { assemble, Debugger, LineTable, readSymbols, SymbolTable } from '../src/index.js';
import { tinyMachine } from './tiny-machine.js';
import { FLAT_CONFIG, outputOf } from './toolchain.js';

const linesOf = ({ lines }: SymbolTable, ...addresses: number[]) =>
  addresses.map((address) => lines.at(address)).map((span) => span && `${span.file}:${span.line}`);

describe('line tables', () => {
  it("are read from asar's file, which gives starts alone", () => {
    const text = `[labels]\n80:8000 reset\n[source files]\n0000 f7daac93 a.asm\n0001 90d49000 sub dir/b.asm
      [addr-to-line mapping]\n80:8001 0000:00000008\n80:8000 0000:00000008\n80:8002 0001:0000001a\n80:9000 0000:0000000c`;
    const symbols = readSymbols(Buffer.from(text));
    expect(linesOf(symbols, 0x808001, 0x808002, 0x808003)).toEqual([
      'a.asm:8',
      'sub dir/b.asm:26',
      undefined,
    ]);
    expect(symbols.lines.find('a.asm', 8)).toMatchObject([{ address: 0x808000, size: 2 }]);
  });

  const wla = (...mappings: string[]) =>
    Buffer.from(
      `[labels]\n81:8000 sub\n[source files v2]\n0001:0002 7291e6d8 w.s \n[addr-to-line mapping v2]\n${mappings.join('\n')}`,
    );

  it("are read from WLA's second version, by the CPU's address", () => {
    expect(linesOf(readSymbols(wla('00008000 81:0000 8000 0001:0002:00000011')), 0x818000)).toEqual([
      'w.s:17',
    ]);
    expect(() => readSymbols(wla('00008000 81:0000 8000 0001:0003:00000011'))).toThrow(
      'no source file 0001:0003',
    );
  });

  it('are left out, with a note, where wlalink has written nonsense', () => {
    const notes: string[] = [];
    const file = wla('00000000 80:0000 8000 0001:0002:00000000', '0000001f 80:001f 801f 0001:0002:0000000f');
    expect(readSymbols(file, { onNote: (note) => notes.push(note) }).lines.size).toBe(0);
    expect(notes).toEqual([expect.stringMatching(/line 0/)]);
  });

  it('find a file by the end of its path, and the next line that has code', () => {
    const files = ['src\\Main.s', 'a/util.s', 'b/util.s'];
    const lines = new LineTable(files.map((file, address) => ({ file, line: 5, address, size: 1 })));
    const found = ['Main.s', 'main.s', './src/Main.s', '/home/src/Main.s', 'b/util.s'].map(
      (name) => lines.find(name, 2)[0].address,
    );
    expect(found).toEqual([0, 0, 0, 0, 2]);
    expect(() => lines.find('util.s', 1)).toThrow('could be any of "a/util.s", "b/util.s"');
    expect(() => lines.find('ain.s', 1)).toThrow('no code comes from "ain.s"');
    expect(() => lines.find('Main.s', 6)).toThrow('no code at or after line 6');
    expect(() => lines.find('Main.s', 0)).toThrow('counted from 1');
  });
});

describeWithProgram('ld65', "ld65's debug file", () => {
  const fileFor = (source: string, flag = '-g ') =>
    outputOf(
      { 'in.s': source, 'flat.cfg': FLAT_CONFIG.replace('start = 0', 'start = $200') },
      `ca65 ${flag}in.s`,
      'ld65 -C flat.cfg in.o -o bin --dbgfile out',
    );
  const source = `.macro two
    inx
    iny
    .endmacro
    PORT := $d000
    start: two
    .proc work
    inner: lda PORT
    @l: bne @l
    .endproc
    two
    .byte 1, 2
    minus = -5`;

  it("gives a macro's bytes to the line that uses it, and finds each use from its body", () => {
    const symbols = readSymbols(fileFor(source));
    expect(linesOf(symbols, 0x201, 0x202, 0x207, 0x209)).toEqual(['in.s:6', 'in.s:8', 'in.s:11', undefined]);
    expect(symbols.lines.find('in.s', 3).map(({ address }) => address)).toEqual([0x201, 0x208]);
  });

  it('knows scopes, and where a procedure ends', () => {
    const symbols = readSymbols(fileFor(source));
    const names = ['work::inner', 'inner', '@l', 'PORT', 'minus'];
    expect(names.map((name) => symbols.addressOf(name))).toEqual([0x202, 0x202, 0x205, 0xd000, undefined]);
    expect([0x202, 0x206, 0x207].map((address) => symbols.nearest(address)?.name)).toEqual([
      'work',
      'work',
      undefined,
    ]);
  });

  it.each(['a1: nop\nnop\n.org $9000\na2: rts', 'a1:\nnop\na2:\nnop'])(
    'moves lines with a .org, as ld65 does not: %j',
    (code) => {
      const symbols = readSymbols(fileFor(`.org $8000\n${code}`));
      expect(['a1', 'a2'].map((name) => symbols.lines.at(symbols.addressOf(name)!)?.line)).toEqual([
        code[3] === ' ' ? 2 : 3,
        5,
      ]);
    },
  );

  it('says when it is empty for want of -g, or cut off', () => {
    const notes: string[] = [];
    readSymbols(fileFor(source, ''), { onNote: (note) => notes.push(note) });
    expect(notes.join()).toMatch(/-g.*no symbols/);
    const text = Buffer.from(fileFor(source)).toString();
    expect(() => readSymbols(Buffer.from(text.slice(0, text.indexOf('\nsym'))))).toThrow('cut off');
  });
});

describe('stepping by line', () => {
  // Lines as a compiler might give them: several instructions to each, and none for `library`.
  const source = `one: lda #1\njsr library\ntwo: jsr routine\nnop\nthree: inx\nnop\njmp three
    routine: nop\nlast: rts\nlibrary: nop\nrts\nnmi: rti`;
  const start = () => {
    const { symbols: names } = assemble(source, mos6502, { at: 0x400 });
    const sizes = { one: 5, two: 4, three: 5, routine: 1, last: 1 };
    const spans = [...Object.entries(sizes), ['nmi', 1] as const].map(([name, size], i) => ({
      file: 'p.c',
      line: i + 1,
      address: names.addressOf(name)!,
      size,
      kind: 'compiled' as const,
    }));
    const debug = new Debugger((wiring) => tinyMachine(mos6502, source, wiring).machine, {
      symbols: new SymbolTable(names, spans),
    });
    const stops = (move: () => unknown, length: number) =>
      Array.from({ length }, () => (move(), debug.line?.line));
    return { debug, stops };
  };

  it('goes into calls that have lines, past interrupts, and once round a loop', () => {
    const { debug, stops } = start();
    debug.setNmi(true);
    expect(stops(() => debug.stepLine(), 5)).toEqual([2, 4, 5, 3, 3]);
    expect(debug.machine.cpu.x).toBe(1);
  });

  it('goes over calls, and counts code with no lines for its caller', () => {
    const { debug, stops } = start();
    expect(stops(() => debug.stepOverLine(), 2)).toEqual([2, 3]);
    const rows = debug.profileByLine().map(({ source, cycles }) => [source?.line, cycles]);
    expect(rows).toEqual([
      [1, 16],
      [2, 8],
      [5, 6],
      [4, 2],
    ]);
  });
});
