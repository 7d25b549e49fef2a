import { mos6502 } from '@cpu65/nmos6502/definition';
import { describe, expect, it } from 'vitest';
import { FileError, readProgram } from '../src/index.js';
import { lconst, le, omfFile, superRecord, type SegmentPlan } from './omf-files.js';

const read = (segments: SegmentPlan[], at?: number) => readProgram(omfFile(...segments), { file: 'f', at });
const addresses = (segments: SegmentPlan[], at?: number) =>
  read(segments, at).segments.map(({ address }) => address);

it("reads Merlin32's file, whose one address is in a SUPER record", () => {
  const bytes = Buffer.from(
    '650000000000000017000000000a0402000001000010000000000000000000000000010000000000' +
      '2c00400048656c6c6f202020202048656c6c6f2020202020f2170000004babe220a20000bd1300f0' +
      '0542e1e880f642e068690a00f70300000000000800',
    'hex',
  );
  const program = readProgram(bytes, { at: 0x051200 });
  expect(program).toMatchObject({ format: 'omf', entry: 0x051200, cpu: '65816', machine: 'iigs' });
  expect([...program.segments[0]!.bytes.subarray(7, 10)]).toEqual([0xbd, 0x13, 0x12]);
  expect(readProgram(Buffer.concat([bytes, Buffer.alloc(27, 0x1a)])).entry).toBe(0x020000);
});

describe('an address', () => {
  // Segment 1 is at $021100, and segment 2 at $030000. The place to patch is at offset $201, and holds $020034.
  it.each([
    ['RELOC', [0xe2, 4, 0, ...le(0x201, 4), ...le(0x10, 4)], [0x10, 0x11, 0x02, 0x00]],
    ['RELOC to before the segment', [0xe2, 3, 0, ...le(0x201, 4), ...le(-1, 4)], [0xff, 0x10, 0x02, 0xaa]],
    ['cRELOC shifted right', [0xf5, 1, 0xf8, ...le(0x201, 2), ...le(0x100, 2)], [0x12, 0x00, 0x02, 0xaa]],
    ['cRELOC shifted left', [0xf5, 2, 1, ...le(0x201, 2), ...le(1, 2)], [0x02, 0x22, 0x02, 0xaa]],
    ['INTERSEG', [0xe3, 3, 0, ...le(0x201, 4), 1, 0, 2, 0, ...le(5, 4)], [0x05, 0x00, 0x03, 0xaa]],
    ['cINTERSEG', [0xf6, 2, 0xf0, ...le(0x201, 2), 2, 5, 0], [0x03, 0x00, 0x02, 0xaa]],
    ['SUPER RELOC2', superRecord(0, 0x82, 0, 1), [0x34, 0x11, 0x02, 0xaa]],
    [
      'SUPER RELOC3, after a page of patches',
      superRecord(1, 1, 0x10, 0x20, 0x81, 0, 1),
      [0x34, 0x11, 0x02, 0xaa],
    ],
    ['SUPER INTERSEG1', superRecord(2, 0x82, 0, 1), [0x34, 0x00, 0x03, 0xaa]],
    ['SUPER INTERSEG13', superRecord(14, 0x82, 0, 1), [0x34, 0x11, 0x02, 0xaa]],
    ['SUPER INTERSEG26', superRecord(27, 0x82, 0, 1), [0x03, 0x00, 0x02, 0xaa]],
  ])('is patched by %s', (_, record, expected) => {
    const records = [1, 0xea, 0xf1, ...le(0x200, 4), ...lconst(0x34, 0x00, 0x02, 0xaa), ...record];
    const { segments } = read([{ length: 0x208, records }, { length: 0x40 }], 0x021100);
    expect([...segments[0]!.bytes.subarray(0x201)]).toEqual([...expected, 0, 0, 0]);
  });

  it("in a jump table becomes a JML to the dynamic segment, counting ExpressLoad's", () => {
    const entry = [0, 0, 1, 0, 2, 0, ...le(0x10, 4), 0x22, 0, 0, 0];
    const { segments, entry: start } = read([
      { length: 4, name: '~ExpressLoad', kind: 0x8001 },
      { length: 0x20, kind: 0x8000 },
      { length: 26, kind: 0x02, records: lconst(...le(0, 4), ...le(0, 4), ...entry, 0, 0, 0, 0) },
      { length: 8, entry: 3 },
    ]);
    expect([...segments[1]!.bytes.subarray(18, 22)]).toEqual([0x5c, 0x10, 0x00, 0x02]);
    expect(start).toBe(0x040003);
  });
});

describe('segments', () => {
  it('keep what their headers fix, and the rest go round them', () => {
    const plans = [
      { length: 0x100 },
      { length: 0x100, origin: 0x020080 },
      { length: 0x100, kind: 0x0800, origin: 0x020000 },
      { length: 0x100, kind: 0x0100, origin: 0x4000 },
    ];
    expect(addresses(plans)).toEqual([0x020280, 0x020080, 0x020180, 0x034000]);
  });

  it('keep their alignment, and cross no bank', () => {
    expect(addresses([{ length: 1, alignment: 0x100 }], 0x020001)).toEqual([0x020100]);
    expect(addresses([{ length: 0x101 }], 0x02ff00)).toEqual([0x030000]);
  });

  it('give the direct page and stack, or else they take 4 KiB', () => {
    expect(read([{ length: 0x400, kind: 0x12 }, { length: 1 }])).toMatchObject({
      entry: 0x020000,
      header: { directPage: 0x0c00, stackPointer: 0x0fff },
    });
    expect(read([{ length: 0x10, origin: 0x1000 }]).header).toEqual({
      directPage: 0x1100,
      stackPointer: 0x20ff,
    });
  });

  it('of version 1 fill whole blocks, but for the last', () => {
    const plans: SegmentPlan[] = [
      { length: 1, version: 1, kind: 0x80 },
      { length: 1, version: 1, records: [1, 0xdb] },
    ];
    expect(read(plans)).toMatchObject({ entry: 0x030000, segments: [{}, { bytes: Uint8Array.of(0xdb) }] });
  });

  it('for initialization are named in a note', () => {
    expect(read([{ length: 1, kind: 0x10, name: 'setup' }, { length: 1 }])).toMatchObject({
      entry: 0x030000,
      notes: [expect.stringContaining('segment 1 (setup)')],
    });
  });
});

it.each<[string, SegmentPlan[]]>([
  ['an object file, so link it first', [{ length: 2, records: [0xeb, 2, 0] }]],
  ['OMF library', [{ length: 0, kind: 0x08 }]],
  ['unknown type $F8', [{ length: 2, records: [0xf8] }]],
  ['unknown type 38', [{ length: 2, records: superRecord(38, 0, 0) }]],
  ['more than the 1 bytes', [{ length: 1, records: lconst(1, 2) }]],
  [
    'segment 1 (main) cannot take an address of 2 bytes at offset $0001',
    [{ length: 2, records: superRecord(0, 0, 1) }],
  ],
  ['run-time library', [{ length: 3, records: superRecord(3, 0, 0) }]],
  ['to segment 2, which', [{ length: 2, records: superRecord(15, 0, 0) }]],
  [
    'overlap',
    [
      { length: 2, origin: 0x2000 },
      { length: 2, origin: 0x2001 },
    ],
  ],
  ['no room', [{ length: 1 }, { length: 0xc000, kind: 0x12 }]],
  ['no segment of code', [{ length: 0x100, kind: 0x12 }]],
  ['past its end', [{ length: 1, entry: 1 }]],
])('refuses a file: %s', (message, plans) => {
  expect(() => read(plans)).toThrow(message);
});

it('refuses a file that is cut off anywhere past its first header, or a CPU that cannot reach it', () => {
  const bytes = omfFile(
    { length: 3, records: [...lconst(0, 0, 2), ...superRecord(2, 0, 0)] },
    { length: 1, records: [1, 0x6b] },
  );
  expect(readProgram(bytes).segments).toHaveLength(2);
  for (let end = 0x2c; end < bytes.length; end++) {
    expect(() => readProgram(bytes.subarray(0, end), { at: 0x020000 }), `${end}`).toThrow(FileError);
  }
  expect(() => readProgram(bytes, { variant: mos6502 })).toThrow('out of range');
});
