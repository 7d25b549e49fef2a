import type { Device } from '@cpu65/core';
import { zeroed } from './saved-state.js';
import type { Timeline } from './timeline.js';

const SCREEN_MODE = 0x2133;
const WORK_RAM_DATA = 0x2180;
const WORK_RAM_ADDRESS = 0x2181;
const LAST_WORK_RAM_PORT = 0x2183;

const LIMITS = { workRamAddress: 0x1ffff };

/** `$2100-$21FF`. Work RAM's port is here, and all the rest is the host's. */
export class BBus implements Device {
  readonly limits = LIMITS;
  readonly state = zeroed(LIMITS);

  constructor(
    private readonly timeline: Timeline,
    private readonly workRam: Uint8Array,
    private readonly host: Device,
  ) {}

  read(address: number, signals: number): number | undefined {
    const port = address & 0xffff;
    if (port === WORK_RAM_DATA) return this.workRam[this.takeAddress()];
    if (isWorkRamPort(port)) return undefined;
    const { beam, readLag } = this.timeline;
    beam.lag = readLag;
    const value = this.host.read?.(port, signals);
    beam.lag = 0;
    return value;
  }

  peek(address: number): number | undefined {
    const port = address & 0xffff;
    if (port === WORK_RAM_DATA) return this.workRam[this.state.workRamAddress];
    return isWorkRamPort(port) ? undefined : this.host.peek?.(port);
  }

  write(address: number, value: number, signals: number): void {
    const port = address & 0xffff;
    if (port === WORK_RAM_DATA) {
      this.workRam[this.takeAddress()] = value;
    } else if (isWorkRamPort(port)) {
      const shift = 8 * (port - WORK_RAM_ADDRESS);
      const others = this.state.workRamAddress & ~(0xff << shift);
      this.state.workRamAddress = (others | (value << shift)) & LIMITS.workRamAddress;
    } else {
      if (port === SCREEN_MODE) this.timeline.setScreenMode(value);
      this.host.write?.(port, value, signals);
    }
  }

  private takeAddress(): number {
    const address = this.state.workRamAddress;
    this.state.workRamAddress = (address + 1) & LIMITS.workRamAddress;
    return address;
  }
}

function isWorkRamPort(port: number): boolean {
  return port >= WORK_RAM_DATA && port <= LAST_WORK_RAM_PORT;
}
