import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cpu65, expectError, scratchFolder } from './cli.js';

const scratch = scratchFolder();
const hexOf = (path: string) => readFileSync(path).toString('hex');

describe('cpu65 asm', () => {
  const source = scratch(
    'parts.s',
    Buffer.from('\ufeffN = 1\r\n.org $400\r\nstart: stz N\r\n.org $404\r\nrts', 'utf16le'),
  );

  it('writes what ca65 would, and says that the gaps are left out', () => {
    const { status, stderr } = cpu65(['asm', source, '-o', scratch('plain.bin'), '--cpu', '65C02']);
    expect([status, hexOf(scratch('plain.bin'))]).toEqual([0, '640160']);
    expect(stderr).toContain('--fill');
  });

  it('fills the gaps and writes the labels', () => {
    const [output, labels] = [scratch('filled.bin'), scratch('filled.lbl')];
    const result = cpu65([
      'asm',
      source,
      '-o',
      output,
      '--cpu',
      '65816',
      '--fill',
      '$ff',
      '--labels',
      labels,
    ]);
    expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
    expect([hexOf(output), readFileSync(labels, 'utf8')]).toEqual(['6401ffff60', 'al 000400 .start\n']);
  });

  it('reports every faulty line and writes nothing', () => {
    const faulty = scratch('faulty.s', ' stz $10\nnop\nlda #\x1b\n');
    const { status, stderr } = cpu65(['asm', faulty, '-o', scratch('faulty.bin')]);
    expect(stderr.split('\n')).toEqual([
      expect.stringContaining(`cpu65: ${faulty}:1:2: STZ is not on the 6502; it is on the wdc65c02`),
      `cpu65: ${faulty}:3:6: expected a value, found "\\x1B"`,
      '',
    ]);
    expect([status, existsSync(scratch('faulty.bin'))]).toEqual([1, false]);
  });

  it.each([
    ['asm', '-o', scratch('warned.bin'), '--fill', '0'],
    ['run'],
    ['disasm'],
    ['debug'],
    ['compare', '--cpu', '65816,65802'],
  ])('shows a warning once under %s', (command, ...flags) => {
    const file = scratch('warned.s', '.p816\nrep #$20\nlda #$0002\nstp\nstp');
    const { stderr } = cpu65([command, file, ...flags]);
    expect(stderr.match(/warned.s:3:6: warning: .*\.a16.*\.smart/g)).toHaveLength(1);
  });

  it('advises --fill only where it can work', () => {
    const file = scratch('overlap.s', '.org 0\n.word 1\n.org 1\nnop');
    expect(cpu65(['asm', file, '-o', scratch('overlap.bin')]).stderr).toMatch(/addresses overlap\n$/);
  });

  it('does not overwrite its source', () => {
    const precious = scratch('precious.s', 'nop\n');
    symlinkSync(precious, scratch('link.bin'));
    expectError(['asm', precious, '-o', scratch('link.bin')], 'would overwrite the source');
    expect(readFileSync(precious, 'utf8')).toBe('nop\n');
  });
});

describe('cpu65 disasm', () => {
  const image = scratch('image.bin', Buffer.from('a93412e220a91280f7', 'hex'));
  const flags = ['--cpu', '65816', '--at', '01:8000', '--a16'];

  it('lists a raw image with widths and symbols', () => {
    const symbols = scratch('image.sym', '[labels]\n01:8000 st\x1bart\n');
    expect(cpu65(['disasm', image, ...flags, '--symbols', symbols]).stdout.split('\n')).toEqual([
      'st\\x1Bart:',
      '018000  A9 34 12     LDA #$1234',
      '018003  E2 20        SEP #$20',
      '018005  A9 12        LDA #$12',
      '018007  80 F7        BRA st\\x1Bart',
      '',
    ]);
  });

  it('prints source that assembles back', () => {
    const source = scratch('back.s', cpu65(['disasm', image, ...flags, '--source']).stdout);
    cpu65(['asm', source, '-o', scratch('back.bin')]);
    expect(hexOf(scratch('back.bin'))).toBe(hexOf(image));
  });

  it('takes source, with its CPU and labels, and prints JSON across its parts', () => {
    const source = scratch('two.s', '.pc02\n.org $400\nnop\nloop: bra loop\n.org $500\nrts\nrts\n');
    expect(
      JSON.parse(cpu65(['disasm', source, '--from', 'loop', '--count', '2', '--json']).stdout),
    ).toMatchObject([
      { address: 0x401, bytes: [0x80, 0xfe], text: 'BRA loop', target: 0x401, flow: 'jump' },
      { address: 0x500, mnemonic: 'RTS' },
    ]);
  });

  it("decodes from a PRG's entry, whatever its line of BASIC looks like", () => {
    const prg = scratch('sys.prg', Buffer.from('01080c080a009e2032303632000000a92a60', 'hex'));
    expect(cpu65(['disasm', prg]).stdout).toMatch(/^080E +A9 2A +LDA #\$2A$/m);
  });

  it('starts in a mirror of a cartridge', () => {
    const rom = Buffer.alloc(0x8000);
    rom.set([0x78, 0x18]);
    rom[0x7ffd] = 0x80;
    expect(cpu65(['disasm', scratch('game.sfc', rom), '--at', '80:8001', '--count', '1']).stdout).toMatch(
      /^808001 +18 +CLC\n$/,
    );
  });

  it.each([
    [[], 'needs a load address'],
    [['--at', '0', '--from', '0x20'], 'the program has nothing at $0020'],
    [['--at', '0', '--i16'], 'the 6502 has no 16-bit registers'],
  ])('refuses %j', (args, cause) => {
    expectError(['disasm', image, ...args], cause);
  });
});
