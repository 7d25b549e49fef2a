// Builds small OMF files.
export const le = (value: number, size: number) =>
  Array.from({ length: size }, (_, index) => (value >>> (8 * index)) & 0xff);

export const lconst = (...bytes: number[]) => [0xf2, ...le(bytes.length, 4), ...bytes];
export const superRecord = (type: number, ...lists: number[]) => [
  0xf7,
  ...le(lists.length + 1, 4),
  type,
  ...lists,
];

export interface SegmentPlan {
  length: number;
  records?: number[];
  name?: string;
  kind?: number;
  origin?: number;
  alignment?: number;
  entry?: number;
  version?: 1 | 2;
}

export function omfFile(...segments: SegmentPlan[]): Uint8Array {
  return Uint8Array.from(
    segments.flatMap((plan, index) => {
      const {
        length,
        records = [],
        name = 'main',
        kind = 0,
        origin = 0,
        alignment = 0,
        entry = 0,
        version = 2,
      } = plan;
      const names = [...Buffer.from(' '.repeat(10)), name.length, ...Buffer.from(name)];
      const size = 0x2c + names.length + records.length + 1;
      const blocks = Math.ceil(size / 512);
      const isLast = index === segments.length - 1;
      return [
        ...[version === 1 ? blocks : size, 0, length].flatMap((value) => le(value, 4)),
        ...[version === 1 ? kind : 0, 0, 4, version],
        ...[0x10000, version === 1 ? 0 : kind, origin, alignment, (index + 1) << 16, entry].flatMap((value) =>
          le(value, 4),
        ),
        ...[0x2c, 0x2c + names.length].flatMap((value) => le(value, 2)),
        ...names,
        ...records,
        0,
        ...new Array<number>(version === 1 && !isLast ? blocks * 512 - size : 0).fill(0),
      ];
    }),
  );
}
