import { Cpu65Error, hex, type Device } from '@cpu65/core';
import { checkDevice } from './arguments.js';
import type { Scanner } from './scanner.js';
import type { Slots } from './slots.js';
import { Switch, type Switches } from './switches.js';

const FIRST_SLOT_REGISTER = 0xc090;
const SLOT_ROM = 0xc100;

/** What the I/O space needs from the rest of the machine. */
export interface IoWiring {
  readonly switches: Switches;
  readonly scanner: Scanner;
  readonly slots: Slots;
  /** The ROM's bank `$FF`. */
  readonly firmware: Uint8Array;
  floatingBus(): number;
  /** Called after each access that may have moved a switch. */
  switched(): void;
}

/** `$C000-$CFFF`: the chips' own registers, the host's devices, the slots and their firmware. Ports have 16 bits. */
export class IoSpace implements Device {
  private readonly devices = new Array<Device | undefined>(0x100).fill(undefined);

  constructor(private readonly wiring: IoWiring) {}

  attach(start: number, end: number, device: Device): void {
    if (![start, end].every((port) => Number.isInteger(port) && port >> 8 === 0xc0) || start > end) {
      const [first, last] = [start, end].map((port) => (Number.isInteger(port) ? `$${hex(port, 4)}` : port));
      throw new Cpu65Error(`${first}-${last} is not a range within $C000-$C0FF`);
    }
    this.devices.fill(checkDevice('the device', device), start & 0xff, (end & 0xff) + 1);
  }

  /** Whether a read here comes from the ROM: the built-in slots' firmware, or where the interrupt vectors point. */
  isFirmware(port: number): boolean {
    return port >= SLOT_ROM ? !this.wiring.slots.isExternal(port) : port > 0xc070 && port < 0xc080;
  }

  /** Whether the FPI answers with no help from the Mega II. It keeps copies of `$C02D` and `$C068` for reading. */
  isFast(port: number, writing: boolean): boolean {
    if (port >= 0xc035 && port <= 0xc037) return true;
    return !writing && (port === 0xc02d || port === 0xc068 || this.isFirmware(port));
  }

  read(port: number, signals: number): number {
    const { switches, scanner, slots } = this.wiring;
    const value = this.valueAt(port, this.deviceAt(port)?.read?.(port, signals));
    if (port >= SLOT_ROM) {
      slots.touch(port);
    } else {
      switches.touch(port, true);
      scanner.touch(port);
      this.wiring.switched();
    }
    return value;
  }

  write(port: number, value: number, signals: number): void {
    this.deviceAt(port)?.write?.(port, value, signals);
    if (port >= SLOT_ROM) return this.wiring.slots.touch(port);
    this.wiring.switches.write(port, value);
    this.wiring.scanner.write(port, value);
    this.wiring.switched();
  }

  peek(port: number): number {
    return this.valueAt(port, this.deviceAt(port)?.peek?.(port));
  }

  poke(port: number, value: number): void {
    if (this.isFirmware(port)) this.wiring.firmware[port] = value;
    else this.deviceAt(port)?.poke?.(port, value);
  }

  /** The host's device at a port. */
  deviceAt(port: number): Device | undefined {
    const { slots } = this.wiring;
    if (port >= FIRST_SLOT_REGISTER && slots.isExternal(port)) return slots.deviceAt(port);
    return port < SLOT_ROM ? this.devices[port & 0xff] : undefined;
  }

  /** What the CPU reads, given what the host's device drives. */
  private valueAt(port: number, driven: number | undefined): number {
    const { switches, scanner, firmware } = this.wiring;
    if (this.isFirmware(port)) return firmware[port]!;
    const own = switches.peek(port) ?? scanner.peek(port);
    if (own === undefined) return (driven ?? this.wiring.floatingBus()) & 0xff;
    const annunciator = port === 0xc046 && switches.has(Switch.Annunciator3) ? 0x20 : 0;
    return own | annunciator | ((driven ?? 0) & hostBits(port));
  }
}

/** The bits of a register that the host may drive: the keyboard's, or the mouse's and the IRQ line's. */
function hostBits(port: number): number {
  if (port < 0xc020) return 0x7f;
  return port === 0xc046 ? 0xc7 : 0;
}
