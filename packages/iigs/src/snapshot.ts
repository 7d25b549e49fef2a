import { SnapshotError, type Snapshot } from '@cpu65/core';
import { SnapshotField } from '@cpu65/core/engine';
import { LAST_TICK } from './cycles.js';
import { BANK } from './decode.js';
import { INTERRUPT_SOURCES } from './scanner.js';

export const FORMAT = 1;

/** The two logic boards, by the version of the ROM that each came with. */
export type Revision = 'rom01' | 'rom03';

/** A saved {@link IigsMemory}. It is plain data, which survives JSON, and every later release will restore it. */
export interface IigsSnapshot {
  readonly format: 1;
  readonly machine: 'iigs';
  readonly revision: Revision;
  readonly cpu: Snapshot;
  readonly ticks: number;
  readonly switches: {
    /**
     * From bit 0: the eight of `$C068`, 80STORE, SLOTC3ROM, 80COL, ALTCHARSET, TEXT, MIXED, HIRES, AN3, and the
     * language card's write enable and the first read toward it.
     */
    readonly bits: number;
    readonly newVideo: number;
    readonly slotRom: number;
    readonly shadow: number;
    readonly speed: number;
    readonly dmaBank: number;
    readonly motors: number;
  };
  readonly slots: { readonly expansions: number; readonly internalExpansion: boolean };
  readonly interrupts: { readonly enables: number; readonly flags: number; readonly requests: number };
  readonly nextBlank: number;
  readonly nextQuarter: number;
  /** When each of the host's timers is due, in the order that they were made. */
  readonly timers: readonly (number | null)[];
  /** Each 64 KiB bank in base 64, or `''` if it is all zeros. Absent if the host keeps the memory itself. */
  readonly ram?: { readonly fast: readonly string[]; readonly slow: readonly string[] };
}

/** What a snapshot must agree with. */
interface Configuration {
  readonly revision: Revision;
  readonly fastBanks: number;
  readonly timers: number;
}

/** A snapshot that has been checked, all but its CPU, with its banks decoded. */
type Loaded = Omit<IigsSnapshot, 'format' | 'machine' | 'revision'>;

// In every browser, Worker and runtime, but not in the language's own library.
declare function btoa(text: string): string;
declare function atob(text: string): string;

const CHUNK = 0x2000;

export function encodeBanks(ram: Uint8Array): string[] {
  return Array.from({ length: ram.length / BANK }, (_, index) => {
    const bank = ram.subarray(index * BANK, (index + 1) * BANK);
    if (isBlank(bank)) return '';
    let text = '';
    for (let at = 0; at < BANK; at += CHUNK)
      text += Reflect.apply(String.fromCharCode, null, bank.subarray(at, at + CHUNK));
    return btoa(text);
  });
}

/** @param banks - From {@link load}: a character for each byte. */
export function fillBanks(ram: Uint8Array, banks: readonly string[]): void {
  ram.fill(0);
  banks.forEach((text, index) => {
    for (let at = 0; at < text.length; at++) ram[index * BANK + at] = text.charCodeAt(at);
  });
}

/** Throws a `SnapshotError` that names the first thing wrong. */
export function load(snapshot: unknown, own: Configuration): Loaded {
  const root = new SnapshotField(snapshot);
  root.get('machine').oneOf(['iigs']);
  const format = root.get('format').integer(Number.MAX_SAFE_INTEGER, 1);
  if (format > FORMAT) {
    throw new SnapshotError(`the snapshot has format ${format}, and this release reads only up to ${FORMAT}`);
  }
  const revision = root.get('revision').oneOf(['rom01', 'rom03']);
  if (revision !== own.revision) {
    throw new SnapshotError(`the snapshot is of a ${revision} machine, and this is a ${own.revision}`);
  }
  const timers = root.get('timers').items();
  if (timers.length !== own.timers) {
    throw new SnapshotError(
      `the snapshot has ${timers.length} of the host's timers, and this machine ${own.timers}`,
    );
  }
  const [switches, slots, interrupts] = [root.get('switches'), root.get('slots'), root.get('interrupts')];
  const ram = root.get('ram');
  return {
    cpu: root.get('cpu').value as Snapshot,
    ticks: tick(root.get('ticks')),
    switches: {
      bits: switches.get('bits').integer(0x3ffff),
      newVideo: switches.get('newVideo').integer(0xff),
      slotRom: switches.get('slotRom').integer(0xff),
      shadow: switches.get('shadow').integer(0xff),
      speed: switches.get('speed').integer(0xff),
      dmaBank: switches.get('dmaBank').integer(0xff),
      motors: switches.get('motors').integer(0x0f),
    },
    slots: {
      expansions: slots.get('expansions').integer(0xff),
      internalExpansion: slots.get('internalExpansion').boolean(),
    },
    interrupts: {
      enables: interrupts.get('enables').integer(0x1f),
      flags: interrupts.get('flags').integer(INTERRUPT_SOURCES),
      requests: interrupts.get('requests').integer(INTERRUPT_SOURCES),
    },
    nextBlank: tick(root.get('nextBlank')),
    nextQuarter: tick(root.get('nextQuarter')),
    timers: timers.map((due) => (due.value === null ? null : tick(due))),
    ram: ram.value === undefined ? undefined : loadRam(ram, own.fastBanks),
  };
}

function tick(field: SnapshotField): number {
  return field.integer(LAST_TICK);
}

function loadRam(ram: SnapshotField, fastBanks: number): Loaded['ram'] {
  const fast = ram.get('fast').items();
  if (fast.length !== fastBanks) {
    throw new SnapshotError(
      `the snapshot has ${fast.length * 64} KiB of fast RAM, and this machine ${fastBanks * 64}`,
    );
  }
  return { fast: fast.map(decodeBank), slow: ram.get('slow').items(2).map(decodeBank) };
}

function decodeBank(field: SnapshotField): string {
  const { value } = field;
  const isSound = typeof value === 'string' && /^([A-Za-z\d+/]{87382}==)?$/.test(value);
  return isSound ? atob(value) : field.refuse('64 KiB in base 64');
}

function isBlank(bank: Uint8Array): boolean {
  for (let at = 0; at < BANK; at++) if (bank[at] !== 0) return false;
  return true;
}
