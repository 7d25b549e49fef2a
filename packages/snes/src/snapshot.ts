import { SnapshotError, type Cpu, type Snapshot, type TimedBus, type TimedBusSnapshot } from '@cpu65/core';
import { SnapshotField } from '@cpu65/core/engine';
import type { Region } from './beam.js';
import { readPart, type Part } from './saved-state.js';

const FORMAT = 1;
/** A second. The beam is never further behind the clock than a host's longest `spend`. */
const MOST_BEAM_LAG = 21_477_273;
const CHUNK = 0x2000;

// In every browser, Worker and runtime, but not in the language's own library.
declare function btoa(text: string): string;
declare function atob(text: string): string;

/** A saved {@link Ricoh5A22}. It is plain data, which survives JSON, and every later release will restore it. */
export interface Ricoh5A22Snapshot {
  readonly machine: 'snes';
  readonly format: 1;
  readonly region: Region;
  readonly cpu: Snapshot;
  readonly bus: TimedBusSnapshot;
  /** The registers and counters of each part of the chip. */
  readonly parts: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** Work RAM, save RAM and the DMA registers, in base 64. */
  readonly memory: Readonly<Record<string, string>>;
}

/** Everything that a save state holds. */
export interface Contents {
  readonly region: Region;
  readonly cpu: Cpu;
  readonly bus: TimedBus;
  readonly parts: Readonly<Record<string, Part>>;
  readonly memory: Readonly<Record<string, Uint8Array>>;
}

export function save({ region, cpu, bus, parts, memory }: Contents): Ricoh5A22Snapshot {
  return {
    machine: 'snes',
    format: FORMAT,
    region,
    cpu: cpu.snapshot(),
    bus: bus.snapshot(),
    parts: mapValues(parts, ({ state }) => ({ ...state })),
    memory: mapValues(memory, encode),
  };
}

/** Takes up a snapshot, or throws a `SnapshotError` that names the first thing wrong and changes nothing. */
export function load(snapshot: Ricoh5A22Snapshot, { region, cpu, bus, parts, memory }: Contents): void {
  const root = new SnapshotField(snapshot);
  root.get('machine').oneOf(['snes']);
  const format = root.get('format').integer(Number.MAX_SAFE_INTEGER, 1);
  if (format > FORMAT) {
    throw new SnapshotError(`the snapshot has format ${format}, and this release reads only up to ${FORMAT}`);
  }
  if (root.get('region').oneOf(['ntsc', 'pal']) !== region) {
    throw new SnapshotError(`the snapshot's region is ${snapshot.region}, and this console's is ${region}`);
  }
  const states = mapValues(parts, (part, name) => readPart(root.get('parts').get(name), part));
  const texts = mapValues(memory, ({ length }, name) => decode(root.get('memory').get(name), length));
  const clock = root.get('bus').get('clock').integer(Number.MAX_SAFE_INTEGER);
  root
    .get('parts')
    .get('beam')
    .get('lineStart')
    .integer(clock, Math.max(0, clock - MOST_BEAM_LAG));

  const busBefore = bus.snapshot();
  bus.restore(snapshot.bus);
  try {
    cpu.restore(snapshot.cpu);
  } catch (error) {
    bus.restore(busBefore);
    throw error;
  }
  for (const [name, { state }] of Object.entries(parts)) Object.assign(state, states[name]);
  for (const [name, bytes] of Object.entries(memory)) {
    const text = texts[name]!;
    for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  }
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value, name)]));
}

function encode(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK));
  }
  return btoa(text);
}

/** Gives a character for each byte. */
function decode(field: SnapshotField, length: number): string {
  const { value } = field;
  const isBase64 = typeof value === 'string' && value.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(value);
  const text = isBase64 ? atob(value) : undefined;
  return text?.length === length ? text : field.refuse(`${length} bytes in base 64`);
}
