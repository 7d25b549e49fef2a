import type { Device, TimedBus } from '@cpu65/core';
import { setRomClocks } from './access-times.js';
import { zeroed } from './saved-state.js';
import type { Timeline } from './timeline.js';

const VERSION = 2;
const HBLANK_START = 1096;
const HBLANK_END = 4;
/** Three pins of the second controller port are tied so that they read 1. */
const TIED_PINS = 0x1c;

const LIMITS = { fastRom: 1, ioOutput: 0xff, ioInput: 0xff };

/** The 5A22's own registers, at `$4000-$43FF`. The bits that a register does not drive are open bus. */
export class Registers implements Device {
  /** These reads never leave the chip. */
  readonly keepsOpenBus = true;
  readonly limits = LIMITS;
  readonly state = { ...zeroed(LIMITS), ioOutput: 0xff, ioInput: 0xff };

  constructor(
    private readonly bus: TimedBus,
    private readonly timeline: Timeline,
    private readonly onIoPins: (pins: number, before: number) => void,
  ) {}

  /** The pins are open-collector: either side can pull one low. */
  get ioPins(): number {
    return this.state.ioOutput & this.state.ioInput;
  }

  reset(): void {
    this.setFastRom(0);
    this.driveIoPins('ioOutput', 0xff);
  }

  driveIoPins(side: 'ioOutput' | 'ioInput', levels: number): void {
    const before = this.ioPins;
    this.state[side] = levels;
    if (this.ioPins !== before) this.onIoPins(this.ioPins, before);
  }

  setFastRom(on: number): void {
    if (on !== this.state.fastRom) setRomClocks(this.bus, on !== 0);
    this.state.fastRom = on;
  }

  read(address: number): number | undefined {
    const { beam, interrupts, controllers } = this.timeline;
    const port = address & 0xffff;
    beam.lag = this.timeline.readLag;
    const value = this.peek(port);
    if (port === 0x4210) interrupts.acknowledge(interrupts.nmiFlag);
    else if (port === 0x4211) interrupts.acknowledge(interrupts.irqFlag);
    const lines =
      port === 0x4016 || port === 0x4017 ? controllers.readLines(port === 0x4016 ? 0 : 1) : undefined;
    beam.lag = 0;
    return lines === undefined ? value : (value! & ~3) | lines;
  }

  peek(address: number): number | undefined {
    const { beam, interrupts, controllers, arithmetic, dma } = this.timeline;
    const { openBus } = this.bus;
    const { now } = beam;
    const port = address & 0xffff;
    if (port >= 0x4300) return port < 0x4380 ? dma.peek(port) : undefined;
    controllers.catchUp(now);
    switch (port) {
      case 0x4016:
        return (openBus & 0xfc) | controllers.peekLines(0);
      case 0x4017:
        return (openBus & 0xe0) | TIED_PINS | controllers.peekLines(1);
      case 0x4210:
        return (interrupts.nmiFlag.isSetAt(now) ? 0x80 : 0) | (openBus & 0x70) | VERSION;
      case 0x4211:
        return (interrupts.irqFlag.isSetAt(now) ? 0x80 : 0) | (openBus & 0x7f);
      case 0x4212: {
        const clock = beam.clockAt(now);
        const vblank = beam.lineAt(now) >= beam.vblankLine ? 0x80 : 0;
        const hblank = clock < HBLANK_END || clock >= HBLANK_START ? 0x40 : 0;
        return vblank | hblank | (openBus & 0x3e) | (controllers.isBusy ? 1 : 0);
      }
      case 0x4213:
        return this.ioPins;
      default:
        if (port < 0x4214 || port > 0x421f) return undefined;
        return port < 0x4218 ? arithmetic.peek(port) : controllers.peekResult(port);
    }
  }

  write(address: number, value: number): void {
    const { timeline } = this;
    const { interrupts, controllers, arithmetic, dma } = timeline;
    const port = address & 0xffff;
    if (port >= 0x4300) return port < 0x4380 ? dma.write(port, value) : undefined;
    if (port >= 0x4202 && port <= 0x4206) return arithmetic.write(port, value);
    controllers.catchUp(this.bus.clock);
    switch (port) {
      case 0x4016:
        return controllers.setManualLatch(value & 1);
      case 0x4201:
        return this.driveIoPins('ioOutput', value);
      case 0x420d:
        return this.setFastRom(value & 1);
      case 0x4200:
        controllers.setAutomatic(value & 1);
        interrupts.write(port, value);
        break;
      case 0x420b:
        dma.requestDma(value);
        break;
      case 0x420c:
        timeline.enableHdma(value);
        break;
      default:
        if (port < 0x4207 || port > 0x420a) return;
        interrupts.write(port, value);
    }
    timeline.reschedule();
  }
}
