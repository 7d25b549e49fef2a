// A link's fragment: #cpu=6502,65816&source=…&step=12.3&irq=4,9.2. docs/playground.md lists the fields.
import { hex, type Variant } from '@cpu65/core';
import { family, printable } from '@cpu65/tools';
import { parseAddress } from './address.js';
import { atStart, compareMoments, pins, type Moment, type ProgramFile, type State } from './state.js';
import { defaultCpus, variantNamed } from './variants.js';

/** A whole 16-bit memory. */
const MAX_LINKED_FILE_BYTES = 0x10000;
const MAX_QUOTED_LENGTH = 40;

export function fitsInLink({ bytes }: ProgramFile): boolean {
  return bytes.length <= MAX_LINKED_FILE_BYTES;
}

/** The fragment for a state, with its `#`. */
export function writeLink({ cpus, source, file, progress: { moment, toggles } }: State): string {
  const fields = {
    cpu: cpus.map(({ id }) => id).join(),
    source,
    ...(file && fileFields(file)),
    step: compareMoments(moment, atStart.moment) > 0 ? momentText(moment) : undefined,
    ...Object.fromEntries(
      pins.map((pin) => {
        const moves = toggles.filter((toggle) => toggle.pin === pin);
        return [pin, moves.map(momentText).join() || undefined];
      }),
    ),
  };
  const given = Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined);
  return `#${String(new URLSearchParams(given)).replaceAll('+', '%20').replaceAll('%2C', ',')}`;
}

function fileFields(file: ProgramFile): Record<string, string | undefined> {
  const address = (value?: number): string | undefined => (value === undefined ? value : hex(value, 4));
  const base64 = (): string => btoa(Array.from(file.bytes, (byte) => String.fromCharCode(byte)).join(''));
  return {
    file: file.name,
    bytes: fitsInLink(file) ? base64() : undefined,
    at: address(file.at),
    pc: address(file.pc),
  };
}

function momentText({ step, cycle }: Moment): string {
  return cycle === 0 ? String(step) : `${step}.${cycle}`;
}

/** As much of a fragment as makes sense, and a sentence for each part that does not. */
export function readLink(fragment: string): { state: State; complaints: string[] } {
  const link = new LinkReader(fragment);
  const cpus = link.cpus();
  const file = link.file();
  const [moment = atStart.moment] = link.list('step', parseMoment);
  const toggles = pins.flatMap((pin) => link.list(pin, parseMoment).map((when) => ({ ...when, pin })));
  const lacksItsFile = link.fields.has('file') && !file;
  const progress = lacksItsFile ? atStart : { moment, toggles: toggles.sort(compareMoments) };
  const source = link.fields.get('source') ?? '';
  return { state: { cpus, source, file, progress }, complaints: link.complaints };
}

class LinkReader {
  readonly fields: URLSearchParams;
  readonly complaints: string[] = [];

  constructor(fragment: string) {
    this.fields = new URLSearchParams(fragment.replace(/^#/, ''));
  }

  cpus(): readonly Variant[] {
    const names = this.items('cpu');
    const unknown = names.filter((name) => !variantNamed(name));
    if (unknown.length > 0) {
      this.complaints.push(
        `The link asks for a CPU that the playground does not have: ${quote(unknown.join(', '))}. ` +
          `It has ${family.map(({ id }) => id).join(', ')}, and loads no plug-ins.`,
      );
    }
    const known = new Set(names.flatMap((name) => variantNamed(name) ?? []));
    return known.size > 0 ? [...known] : defaultCpus;
  }

  file(): ProgramFile | undefined {
    const name = this.fields.get('file');
    if (name === null) return undefined;
    const base64 = this.fields.get('bytes');
    const bytes = base64 === null ? undefined : parseBase64(base64);
    if (bytes) {
      return { name, bytes, at: this.list('at', parseAddress)[0], pc: this.list('pc', parseAddress)[0] };
    }
    const fault = base64 === null ? 'was too large for the link' : 'is damaged in the link';
    this.complaints.push(`The file ${quote(name)} ${fault}. Open it from your disk.`);
    return undefined;
  }

  /** All of a field's values, or none if any is damaged. */
  list<T>(field: string, parse: (text: string) => T | undefined): T[] {
    const values = this.items(field).map(parse);
    if (values.every((value) => value !== undefined)) return values;
    this.complaints.push(
      `The link's ${field}=${quote(this.fields.get(field)!)} makes no sense, and is ignored.`,
    );
    return [];
  }

  private items(field: string): string[] {
    const items = this.fields.get(field)?.split(',') ?? [];
    return items.map((item) => item.trim()).filter(Boolean);
  }
}

function parseMoment(text: string): Moment | undefined {
  const [, step, cycle = 0] = /^(\d{1,15})(?:\.(\d{1,2}))?$/.exec(text) ?? [];
  return step === undefined ? undefined : { step: Number(step), cycle: Number(cycle) };
}

function parseBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

function quote(text: string): string {
  return `“${printable(text.slice(0, MAX_QUOTED_LENGTH))}${text.length > MAX_QUOTED_LENGTH ? '…' : ''}”`;
}
