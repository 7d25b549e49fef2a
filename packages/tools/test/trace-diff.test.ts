import { Cpu65Error } from '@cpu65/core';
import { diffTraces } from '@cpu65/tools';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diff, fieldsOf } from './logs.js';
import { encodings } from './text-variations.js';

const nestest = `\
C000  A2 05     LDX #$05                        A:00 X:00 Y:00 P:24 SP:FD PPU:  0, 21 CYC:7
C002  04 A9    *NOP $A9 = 00                    A:00 X:05 Y:00 P:24 SP:FD PPU:  0, 27 CYC:9
C004  F7 10    *ISB $10,X @ 15 = 00             A:00 X:05 Y:00 P:24 SP:FD PPU:  0, 36 CYC:12
C006  48        PHA                             A:FE X:05 Y:00 P:A4 SP:FD PPU:  0, 54 CYC:18
`;
const oldNestest = `\
C000  A2 05     LDX #$05                        A:00 X:00 Y:00 P:24 SP:FD CYC:  0 SL:241
C002  04 A9    *NOP $A9 = 00                    A:00 X:05 Y:00 P:24 SP:FD CYC:  6 SL:241
C004  F7 10    *ISB $10,X @ 15 = 00             A:00 X:05 Y:00 P:24 SP:FD CYC: 15 SL:-1
C006  48        PHA                             A:FE X:05 Y:00 P:A4 SP:FD CYC:133 SL:-1
`;
const mesenNes = `\
C000  LDX #$05                       A:00 X:00 Y:00 S:FD P:nv--dIzc V:0   H:27  Fr:1 Cycle:8
C002  NOP* $A9 = $00                 A:00 X:05 Y:00 S:FD P:nv--dIzc V:0   H:33  Fr:1 Cycle:10
C004  ISC* table,X [$0015] = $00     A:00 X:05 Y:00 S:FD P:nv--dIzc V:0   H:42  Fr:1 Cycle:13
C006  PHA                            A:FE X:05 Y:00 S:FD P:Nv--dIzc V:0   H:60  Fr:1 Cycle:19
`;
const bsnes = `\
008000 clc                    A:0000 X:0000 Y:0000 S:01ff D:0000 DB:00 ..1B.I.. V:  0 H: 46 F: 0 C:      186
008001 xce                    A:0000 X:0000 Y:0000 S:01ff D:0000 DB:00 ..1B.I.. V:  0 H: 50 F: 0 C:      200
..ffc0 mov   x,#$ef           A:00 X:00 Y:00 SP:01ef YA:0000 nvpbhiZc
008002 dex                    A:0000 X:0000 Y:0000 S:01ff D:0000 DB:00 ..MX.I.C V:  0 H: 53 F: 0 C:      214
008003 bmi $8002     [008002] A:0000 X:00ff Y:0000 S:01ff D:0000 DB:00 N.MX.I.C V:  0 H: 57 F: 0 C:      228
008002 dex                    A:0000 X:00ff Y:0000 S:01ff D:0000 DB:00 N.MX.I.C V:  0 H: 62 F: 0 C:      250
008003 bmi $8002     [008002] A:0000 X:00fe Y:0000 S:01ff D:0000 DB:00 N.MX.I.C V:  0 H: 66 F: 0 C:      264
809000 sta $7e0000   [7e0000] A:0000 X:00fe Y:0000 S:01fb D:0000 DB:00 N.MX.I.C V:  0 H: 99 F: 0 C:      400
`;
const ares = `\
CPU  008000  clc                              A:0000 X:0000 Y:0000 S:01ff D:0000 B:00 nv1BdIzc  V:  0 H: 186 I:0
CPU  008001  xce                              A:0000 X:0000 Y:0000 S:01ff D:0000 B:00 nv1bdIzc  V:  0 H: 200 I:0
CPU  008002  dex                              A:0000 X:0000 Y:0000 S:01ff D:0000 B:00 nvMXdIzC  V:  0 H: 214 I:0
CPU  008003  bmi $8002              [008002]  A:0000 X:00ff Y:0000 S:01ff D:0000 B:00 NvMXdIzC  V:  0 H: 228 I:0
CPU Interrupt: NMI
[Omitted: 2]
CPU  809000  sta $7e0000            [7e0000]  A:0000 X:00fe Y:0000 S:01fb D:0000 B:00 NvMXdIzC  V:  0 H: 400 I:0
`;
const mesen = `\
Reset  CLC                            A:0000 X:0000 Y:0000 S:01FF D:0000 DB:00 P:nvMXdIzc V:0   H:48  BC:18
008001  XCE                            A:0000 X:0000 Y:0000 S:01FF D:0000 DB:00 P:nvMXdIzc V:0   H:51  BC:FB
FFC5  MOV (X),A [$00EF] = $00          A:00 X:EF Y:00 S:EF P:nvpbhiZc V:0   H:48
Facade:
Facade  DEX                            A:0000 X:0000 Y:0000 S:01FF D:0000 DB:00 P:nvMXdIzC V:0   H:55  BC:CA
008003  BMI Facade                     A:0000 X:00FF Y:0000 S:01FF D:0000 DB:00 P:NvMXdIzC V:0   H:58  BC:30 FD
008002  DEX                            A:0000 X:00FF Y:0000 S:01FF D:0000 DB:00 P:B5 V:0   H:64  BC:CA
008003  BMI Facade                     A:0000 X:00FE Y:0000 S:01FF D:0000 DB:00 P:NvMXdIzC V:0   H:67  BC:30 FD
80:9000  STA a:DATA [DATA] = $00       A:0000 X:00FE Y:0000 SP:01FB D:0000 DB:00 P:NvMXdIzC V:0   H:100 BC:8F 00 00 7E
`;

const pairs = (logs: Record<string, string>) =>
  Object.entries(logs).flatMap(([a, left]) =>
    Object.entries(logs).map(([b, right]) => ({ a, b, left, right })),
  );

describe('the same run', () => {
  const padded = oldNestest.replace(/ SL:.*/g, '');
  it.each([...pairs({ nestest, oldNestest, padded, mesenNes }), ...pairs({ bsnes, ares, mesen })])(
    'in $a and $b',
    async ({ a, b, left, right }) => {
      const matched = left.startsWith('C000') ? 4 : [a, b].includes('ares') ? 5 : 7;
      expect(await diff(left, right)).toMatchObject({ outcome: 'same', matched });
    },
  );

  it.each(Object.entries(encodings))('saved as %s', async (_, encode) => {
    const text = `; journal de l'émulateur\n\n${nestest.replace(/ {2,}/g, '\t').toLowerCase()}`;
    expect(await diff(nestest, encode(text))).toMatchObject({ outcome: 'same', matched: 4 });
  });

  it('says which fields it compared', async () => {
    expect((await diff(nestest, oldNestest)).compared).toEqual(['pc', 'bytes', 'a', 'x', 'y', 's', 'p']);
    expect((await diff(bsnes, ares)).compared).toEqual(['pc', 'a', 'x', 'y', 's', 'd', 'dbr', 'p', 'e']);
  });

  it('ignores bits 4 and 5 of P on 8-bit chips only', async () => {
    expect(await fieldsOf(nestest, nestest.replace('P:A4', 'P:94'))).toEqual([]);
    expect(await fieldsOf(bsnes, mesen.replace('P:B5', 'P:95'))).toEqual(['p']);
  });

  it('lets a log end in instructions that it omits', async () => {
    const upToLast = (text: string) => text.replace(/.*\n$/, '');
    expect((await diff(upToLast(bsnes), upToLast(ares))).outcome).toBe('same');
    expect((await diff(bsnes, upToLast(ares))).left.at?.line).toBe(8);
  });
});

describe('a difference', () => {
  it.each([
    ['pc', 'C004', 'C005'],
    ['bytes', 'F7 10', 'F7 11'],
    ['a', 'A:FE', 'A:FF'],
    ['x', 'X:05', 'X:06'],
    ['y', 'Y:00', 'Y:80'],
    ['s', 'SP:FD', 'SP:FC'],
    ['p', 'P:A4', 'P:A5'],
    ['cycles', 'CYC:12', 'CYC:13'],
  ])('in %s', async (field, from, to) => {
    expect(await fieldsOf(nestest, nestest.replace(from, to))).toEqual([field]);
    expect(await fieldsOf(nestest, nestest.replace(from, to), { ignore: [field as 'a'] })).toEqual([]);
  });

  it.each([
    [['pc'], '809000', '009000'],
    [['a'], 'A:0000', 'A:0100'],
    [['d'], 'D:0000', 'D:0001'],
    [['dbr'], 'B:00', 'B:7e'],
    [['e'], 'nv1BdIzc', 'nvMXdIzc'],
  ])('in %s of a 65816', async (fields, from, to) => {
    expect(await fieldsOf(bsnes, ares.replace(from, to))).toEqual(fields);
  });

  it('in the dots of two old logs, or on request in the video position', async () => {
    expect(await fieldsOf(oldNestest, oldNestest.replace('CYC:133', 'CYC:136'))).toEqual(['dot']);
    expect(await fieldsOf(bsnes, ares, { video: true })).toEqual(['h']);
    expect(await fieldsOf(nestest, nestest.replace('0, 54', '1, 54'), { video: true })).toEqual(['v']);
  });

  it('comes with its place in each file, and context', async () => {
    const result = await diff(
      bsnes,
      ares.replace('S:01fb D:0000 B:00 NvMXdIzC', 'S:01fb D:0000 B:00 nvMXdIZC'),
      { context: 2 },
    );
    expect(result.differences).toEqual([{ field: 'p', left: '$B5', right: '$37', flags: 'NZ' }]);
    expect(result.left.at).toMatchObject({ line: 8, instruction: 7 });
    expect(result.right.at).toMatchObject({ line: 7, instruction: 7 });
    expect(result.left.before.map(({ line }) => line)).toEqual([6, 7]);
  });

  it('is not hidden by a broken line after it', async () => {
    expect(await fieldsOf(nestest, nestest.replace('F7 10', 'F7 11').slice(0, -30))).toEqual(['bytes']);
  });

  it('in length', async () => {
    const result = await diff(nestest.replace(/.*\n$/, ''), nestest);
    expect(result).toMatchObject({
      outcome: 'length',
      matched: 3,
      left: { at: undefined },
      right: { at: { line: 4 } },
    });
  });

  it('ends the reading of logs that have no end', async () => {
    let closed = 0;
    function* endless(wrongAt: number) {
      try {
        for (let i = 0; ; i++) yield Buffer.from(i === wrongAt ? nestest.replace('A:FE', 'A:FD') : nestest);
      } finally {
        closed++;
      }
    }
    const result = await diffTraces({ name: 'a', chunks: endless(-1) }, { name: 'b', chunks: endless(500) });
    expect([result.left.at?.line, result.left.before.length, result.left.after.length, closed]).toEqual([
      2004, 3, 3, 2,
    ]);
  });
});

it('skips headings that start like an address', async () => {
  const result = await diff(`6502 log\n2024 run of game.nes\n${nestest}`, nestest);
  expect(result).toMatchObject({ outcome: 'same', matched: 4, left: { skippedLines: 2 } });
});

describe('bad input', () => {
  it.each([
    ['', /right: the log is empty/],
    ['hello\nworld\n', /right: no line shows an instruction/],
    [nestest.slice(0, -60), /right\D+4\D.*no registers/],
    [nestest.slice(0, -25), /right\D+4\D.*cut off or damaged: it has no S/],
    [nestest.slice(0, -8), /right\D+4\D.*it has no CYCLES/],
    [nestest.replace('X:05', 'X:0G'), /right\D+2\D.*X is "0G"/],
    [nestest.replace('P:A4', 'P:\x1b[2J'), /right\D+4\D.*P is "\\x1B\[2J"/],
    [nestest.replace('C002', '0C0020F'), /right\D+2\D.*not an address/],
    ['{"pc":49152,"a":"0"}', /right\D+1\D.*"a" is not a whole number/],
    ['{"pc":49152,', /right\D+1\D.*not one JSON object/],
  ])('%# is refused with its place and cause', async (text, message) => {
    await expect(diff(nestest, text)).rejects.toThrow(message);
  });

  it('gives a result or our own error, however it is damaged', () => {
    const json =
      '{"cycles":7,"a":0,"x":0,"y":0,"s":253,"pc":49152,"p":36,"bytes":[162,5],"text":"LDX #$05"}\n';
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.uint8Array({ maxLength: 4 })), {
      maxLength: 5,
    });
    return fc.assert(
      fc.asyncProperty(
        fc.constantFrom(nestest, oldNestest, bsnes, ares, mesen, json),
        damage,
        async (text, cuts) => {
          const bytes = [...Buffer.from(text)];
          for (const [at, length, put] of cuts) bytes.splice(at % bytes.length, length, ...put);
          const result = await diff(text, Uint8Array.from(bytes)).catch((error) => error);
          expect(result instanceof Cpu65Error || 'outcome' in result).toBe(true);
        },
      ),
      { seed: 65, numRuns: 1500 },
    );
  });

  it.each([' ', 'A', 'A:', 'A:0 ', '1', 'A:0 X: ', 'BC:00 ', 'V:1'])(
    'does not hang on a long line of "%s"',
    async (unit) => {
      const filler = unit.repeat(500_000 / unit.length);
      for (const line of [filler, `C000 A:00 X:00 Y:${filler} P:`]) {
        await expect(diff(nestest, line)).rejects.toThrow(Cpu65Error);
      }
    },
  );
});
