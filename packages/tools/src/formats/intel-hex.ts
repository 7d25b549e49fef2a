import { hex } from '@cpu65/core';
import { BANK_SIZE, bigEndian } from '../address.js';
import type { InputFile } from '../input-file.js';
import type { Program } from '../program.js';
import { recordBody, startsWithRecords, type RecordLayout } from './hex-record.js';
import type { LoadOptions, ProgramFormat } from './program-format.js';
import { checkFits, cpuForBanks, joinSegments, type LineSegment } from './segments.js';

const LAYOUT: RecordLayout = { name: 'an Intel HEX record', mark: /^:/, uncounted: 5, sum: 0 };

const RecordType = { Data: 0, End: 1, Segment: 2, SegmentEntry: 3, Bank: 4, Entry: 5 } as const;

/** How many data bytes each type of record has, from `End` on. */
const FIXED_SIZES = [undefined, 0, 2, 4, 2, 4];

interface HexRecord {
  readonly type: number;
  readonly offset: number;
  readonly data: Uint8Array;
  readonly line: number;
}

export const intelHex: ProgramFormat = {
  id: 'ihex',
  aliases: ['hex', 'intel-hex'],
  extensions: ['hex', 'ihex', 'ihx'],
  recognizes: (file) => startsWithRecords(file, /^:[\da-f]{8}/i),
  read,
};

function read(file: InputFile, { variant }: LoadOptions): Program {
  const pieces: LineSegment[] = [];
  let base = 0;
  let wraps = false;
  let entry: number | undefined;

  for (const { type, offset, data, line } of recordsOf(file)) {
    if (type === RecordType.Data) {
      // As on the 8086, an offset wraps within a type 02 segment, but carries into a type 04 bank.
      const room = wraps ? BANK_SIZE - offset : data.length;
      pieces.push({ address: base + offset, bytes: data.subarray(0, room), line });
      if (room < data.length) pieces.push({ address: base, bytes: data.subarray(room), line });
    } else if (type === RecordType.Segment || type === RecordType.Bank) {
      wraps = type === RecordType.Segment;
      base = bigEndian(data) * (wraps ? 16 : BANK_SIZE);
    } else {
      if (type === RecordType.End) entry ??= offset || undefined;
      else if (type === RecordType.Entry) entry = bigEndian(data);
      else entry = bigEndian(data.subarray(0, 2)) * 16 + bigEndian(data.subarray(2));
      checkFits(file, { address: entry ?? 0, size: 1, line }, variant);
    }
  }
  for (const { address, bytes, line } of pieces)
    checkFits(file, { address, size: bytes.length, line }, variant);
  const segments = joinSegments(file, pieces);
  return { format: intelHex.id, segments, entry, ...cpuForBanks(segments) };
}

/** The records, of which the last and only the last is the end record. */
function recordsOf(file: InputFile): HexRecord[] {
  const records: HexRecord[] = [];
  for (const textLine of file.lines()) {
    const { text, line } = textLine;
    if (records.at(-1)?.type === RecordType.End) {
      if (LAYOUT.mark.test(text)) throw file.error('a record follows the end record', line);
      continue;
    }
    const body = recordBody(file, textLine, LAYOUT);
    const [type, data] = [body[2]!, body.subarray(3)];
    if (type >= FIXED_SIZES.length) throw file.error(`unknown record type ${hex(type, 2)}`, line);
    if (type !== RecordType.Data && data.length !== FIXED_SIZES[type]) {
      throw file.error(
        `a type ${hex(type, 2)} record has ${FIXED_SIZES[type]} data bytes, not ${data.length}`,
        line,
      );
    }
    records.push({ type, offset: bigEndian(body.subarray(0, 2)), data, line });
  }

  const last = records.pop();
  // The oldest files end with an empty data record.
  if (last && last.data.length === 0) return [...records, { ...last, type: RecordType.End }];
  throw file.error('the file is cut off: it has no end record (:00000001FF)', last?.line);
}
