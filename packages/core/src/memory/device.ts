/** Hardware that answers for a range of a `MemoryMap`. Each method gets the full address. */
export interface Device {
  /** Without it, or when it returns `undefined`, nothing drives the bus and the last byte is read again. */
  read?(address: number, signals: number): number | undefined;
  write?(address: number, value: number, signals: number): void;
  /** What `read` would return, with no side effects. */
  peek?(address: number): number | undefined;
  /** Changes stored data, with no side effects. */
  poke?(address: number, value: number): void;
}

/** Nothing at all: reads see open bus, and writes are lost. */
export const NOTHING: Device = {};

/** Memory as a device, for ranges that do not fill a page. `bytes[0]` is at `origin`, and the bytes repeat. */
export function memoryDevice(bytes: Uint8Array, origin: number): Device {
  const read = (address: number): number | undefined => bytes[(address - origin) % bytes.length];
  const write = (address: number, value: number): void => {
    bytes[(address - origin) % bytes.length] = value;
  };
  return { read, write, peek: read, poke: write };
}
