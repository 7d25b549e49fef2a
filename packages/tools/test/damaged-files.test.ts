import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assemble, FileError, readProgram, readSymbols } from '../src/index.js';
import { BINARY_PROGRAMS, SYMBOL_FILES, TEXT_PROGRAMS } from './sample-files.js';

const settings = { seed: 65, numRuns: 300 };

/** `clean` with a few bytes changed, added or removed, mostly near its ends, and perhaps cut off. */
function damaged(clean: string | Uint8Array) {
  const original = Buffer.from(clean);
  const { length } = original;
  const place = fc.oneof(
    fc.nat(length),
    fc.nat(16),
    fc.nat(64).map((back) => Math.max(0, length - back)),
  );
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\0\n\x1b 019F:;$"([')));
  const edit = fc.tuple(place, fc.nat(2), fc.array(byte, { maxLength: 2 }));
  return fc
    .tuple(fc.array(edit, { minLength: 1, maxLength: 4 }), fc.option(place, { freq: 2 }))
    .map(([edits, end]) =>
      edits
        .reduce(
          (bytes, [at, removed, added]) =>
            Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]),
          original,
        )
        .subarray(0, end ?? undefined),
    );
}

function expectResultOrOwnError(read: () => unknown) {
  try {
    read();
  } catch (error) {
    expect(error).toBeInstanceOf(FileError);
    expect((error as Error).message).toMatch(/^f:\P{Cc}+$/u);
    expect((error as Error).message).not.toMatch(/undefined|NaN/);
  }
}

describe('damaged input gives a result or an error of our own', () => {
  it.each(Object.entries({ ...TEXT_PROGRAMS, ...BINARY_PROGRAMS }))('%s', (format, clean) => {
    const input = fc.oneof(damaged(clean), damaged(clean), fc.uint8Array());
    const property = fc.property(input, (bytes) => {
      expectResultOrOwnError(() => readProgram(bytes, { file: 'f' }));
      expectResultOrOwnError(() => readProgram(bytes, { file: 'f', format }));
    });
    fc.assert(property, settings);
  });

  it.each(Object.entries(SYMBOL_FILES))('%s symbols', (_, clean) => {
    const property = fc.property(damaged(clean), (bytes) =>
      expectResultOrOwnError(() => readSymbols(bytes, { file: 'f' })),
    );
    fc.assert(property, settings);
  });

  it('source made of the right words in any order', () => {
    const starts =
      'lda jmp mvn bbr0 brl brk asl rep .org .res .byte .word .setcpu .smart .a16 k= m= l: @l: : *='.split(
        ' ',
      );
    const words =
      '( ) [ ] , # x s a z: f: k m l @l :+ :- * - < << / ! 0 1 $ffff $ffffffff "a" " \' .loword'.split(' ');
    const line = fc.tuple(fc.constantFrom(...starts), fc.array(fc.constantFrom(...words), { maxLength: 4 }));
    const property = fc.property(fc.array(line), fc.constantFrom('6502', '65c02', '65816'), (lines, cpu) => {
      const source = lines.map((parts) => parts.flat().join(' ')).join('\n');
      expectResultOrOwnError(() => assemble(source, cpu, { file: 'f' }));
    });
    fc.assert(property, settings);
  });

  // A pattern that backtracks would take minutes over these, and so run into the time-out.
  it.each([' ', 'a', '0', ':', '(', 'a:', '1.', 'a ', ':1'])('a very long run of %j', (piece) => {
    const run = piece.repeat(200_000);
    for (const text of [`${run}!`, `x = ${run}!`, `al ${run}!`, `lda ${run}!`, `:00000001${run}!`]) {
      const bytes = Buffer.from(`${text}\n`);
      expectResultOrOwnError(() => readProgram(bytes, { file: 'f' }));
      expectResultOrOwnError(() => readSymbols(bytes, { file: 'f' }));
    }
  });
});

it('never takes a record file with one digit changed for a sound one', () => {
  for (const clean of [TEXT_PROGRAMS.ihex, TEXT_PROGRAMS.srec]) {
    // An S-record's checksum leaves out its type.
    for (const { 0: digit, index } of clean.matchAll(/(?<!S)[\dA-F]/g)) {
      const bytes = Buffer.from(clean.slice(0, index) + (digit === '7' ? '8' : '7') + clean.slice(index + 1));
      expect(() => readProgram(bytes, { at: 0 })).toThrow(FileError);
    }
  }
});
