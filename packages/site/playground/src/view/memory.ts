import { hex } from '@cpu65/core';
import { classes } from '../diagram/shape.js';
import { formatAddress, parseAddress } from '../model/address.js';
import { differAt } from '../model/contrast.js';
import type { Lane, Turn } from '../model/lane.js';
import type { Session } from '../model/session.js';
import { byId, html, setText } from './dom.js';

const ROWS = 4;
const COLUMNS = 8;
const LISTED_ADDRESSES = 6;

/** Chooses the memory that the cards show: what the user asks for, or else where the last write went. */
export class MemoryPicker {
  private readonly field = byId<HTMLInputElement>('memory-at');
  private readonly note = byId('memory-note');

  constructor(onChange: () => void) {
    this.field.addEventListener('input', onChange);
  }

  /** Brings the note beside the field up to date, and returns the first address to show. */
  update(session: Session): number {
    const text = this.field.value.trim();
    const asked = session.lanes[0]!.debug.symbols.addressOf(text) ?? parseAddress(text);
    const isInvalid = text !== '' && asked === undefined;
    this.field.ariaInvalid = String(isInvalid);
    setText(this.note, isInvalid ? 'Give a label, or an address such as $0200.' : differencesText(session));
    if (asked !== undefined) return asked - (asked % COLUMNS);
    const written = lastWrite(session) ?? 0;
    return written - (written % (ROWS * COLUMNS));
  }
}

function differencesText(session: Session): string {
  if (session.lanes.length < 2) return '';
  const addresses = session.differingAddresses();
  if (addresses.length === 0) return 'Memory is the same on all.';
  const listed = addresses.slice(0, LISTED_ADDRESSES).map(formatAddress).join(', ');
  const more = addresses.length - LISTED_ADDRESSES;
  return `Memory differs at ${listed}${more > 0 ? ` and ${more.toLocaleString('en')} more` : ''}.`;
}

function writesOf({ cycles }: Turn): number[] {
  return cycles.filter(({ kind }) => kind === 'write').map(({ address }) => address);
}

function lastWrite({ rounds }: Session): number | undefined {
  const round = rounds.findLast(({ turns }) => turns.some((turn) => writesOf(turn).length > 0));
  return round?.turns.flatMap(writesOf)[0];
}

/** One CPU's bytes from `start` on. `last` is its latest turn. */
export function memoryTable(
  lane: Lane,
  { lanes }: Session,
  start: number,
  last: Turn | undefined,
): HTMLElement {
  const written = last ? writesOf(last) : [];
  const cell = (address: number): HTMLElement => {
    const byte = lane.peek(address);
    const text = byte === undefined ? '--' : hex(byte, 2);
    return html(
      'td',
      { class: classes({ quiet: !byte, changed: written.includes(address) }), title: formatAddress(address) },
      differAt(lanes, address) ? html('mark', {}, text) : text,
    );
  };
  const rows = Array.from({ length: ROWS }, (_, row) => {
    const first = start + row * COLUMNS;
    const cells = Array.from({ length: COLUMNS }, (_, column) => cell(first + column));
    return html('tr', {}, html('th', { scope: 'row' }, formatAddress(first).slice(1)), ...cells);
  });
  return html('table', { class: 'memory', 'aria-label': 'Memory' }, ...rows);
}
