import { memoryDevice, NOTHING, type Device } from './device.js';

const PAGE = 0x100;

/** Views are made once for each page of a block of memory, so that switching banks allocates nothing. */
const viewsOf = new WeakMap<Uint8Array, Uint8Array[]>();

/** What answers at each address, for one direction: reading or writing. */
export class PageTable {
  /** The 256 bytes behind each page that is plain memory. */
  readonly views: (Uint8Array | undefined)[];
  /** For the other pages, one device, or one for each byte. */
  private readonly devices: (Device | Device[])[];

  /** Below `directEnd`, an address is also an index into this. */
  direct: Uint8Array | undefined = undefined;
  directEnd = 0;

  constructor(pages: number) {
    // Spread, so that V8 knows it to have no holes.
    this.views = [...new Array<undefined>(pages)];
    this.devices = new Array<Device>(pages).fill(NOTHING);
  }

  /** The device at an address whose page has no view. */
  deviceAt(address: number): Device {
    const entry = this.devices[address >> 8] ?? NOTHING;
    return Array.isArray(entry) ? entry[address & 0xff]! : entry;
  }

  setMemory(start: number, end: number, bytes: Uint8Array, offset: number): void {
    // Worked out first, because the parts of pages below go through `setDevice`, which cuts it short.
    const directEnd = this.directEndAfter(start, end, bytes, offset);
    let views = viewsOf.get(bytes);
    if (!views) viewsOf.set(bytes, (views = new Array<Uint8Array>(bytes.length >> 8)));
    for (let first = start; first <= end; first = (first | 0xff) + 1) {
      const last = Math.min(first | 0xff, end);
      const index = (offset + first - start) % bytes.length;
      if (last - first + 1 < PAGE || index + PAGE > bytes.length) {
        this.setDevice(first, last, memoryDevice(bytes, start - offset));
      } else if (index % PAGE === 0) {
        this.views[first >> 8] = views[index >> 8] ??= pageOf(bytes, index);
      } else {
        this.views[first >> 8] = pageOf(bytes, index);
      }
    }
    if (start === 0 && directEnd > 0) this.direct = bytes;
    this.directEnd = directEnd;
  }

  setDevice(start: number, end: number, device: Device): void {
    this.directEnd = Math.min(this.directEnd, start);
    for (let first = start; first <= end; first = (first | 0xff) + 1) {
      const last = Math.min(first | 0xff, end);
      const page = first >> 8;
      const whole = last - first + 1 === PAGE;
      this.devices[page] = whole ? device : this.split(page).fill(device, first & 0xff, (last & 0xff) + 1);
      this.views[page] = undefined;
    }
  }

  private directEndAfter(start: number, end: number, bytes: Uint8Array, offset: number): number {
    const isSame = bytes === this.direct;
    const continues = offset === start && (start === 0 || (isSame && start <= this.directEnd));
    if (!continues) return Math.min(this.directEnd, start);
    return Math.max(Math.min(end + 1, bytes.length), isSame ? this.directEnd : 0);
  }

  /** What is in a page now, byte by byte. */
  private split(page: number): Device[] {
    const view = this.views[page];
    const entry = view ? memoryDevice(view, page << 8) : this.devices[page]!;
    return Array.isArray(entry) ? entry : new Array<Device>(PAGE).fill(entry);
  }
}

// Not `subarray`, which gives a Buffer for a Buffer: V8 is fastest when every page is of one class.
function pageOf(bytes: Uint8Array, index: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + index, PAGE);
}
