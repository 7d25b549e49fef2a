import type { TimedBus } from '@cpu65/core';
import { BANK, decode, isShadowed } from './decode.js';
import type { Decoder } from './decoder.js';
import { NoShadow, Speed, Switch, type Switches } from './switches.js';

/** The offsets in a bank at which decoding can change. */
const EDGES = [
  0x0000, 0x0200, 0x0400, 0x0800, 0x0c00, 0x2000, 0x4000, 0x6000, 0xa000, 0xc000, 0xd000, 0xe000, 0xff00,
  0x10000,
];
const VECTOR_PAGE = 0x00ff00;

const DECODING_SWITCHES =
  Switch.CardBank2 |
  Switch.ReadRom |
  Switch.WriteCard |
  Switch.ReadAux |
  Switch.WriteAux |
  Switch.AuxZeroPage |
  Switch.Store80 |
  Switch.Page2 |
  Switch.HiRes;

/** Instead of a place in fast RAM: the bus asks the decoder. */
const DECODER = -1;

/** Keeps fast RAM mapped as the bus's own memory, wherever an access needs nothing more, as the switches move. */
export class FastRamMap {
  /** Where each stretch between two edges now leads, bank by bank. */
  private readonly reads: Int32Array;
  private readonly writes: Int32Array;
  private mappedSwitches = -1;
  private mappedShadow = -1;
  private mappedAllBanks = true;

  /** The IIgs ignores VDA and VPA, so an internal cycle is a read like any other. */
  private readonly hearIdle = (address: number, signals: number): void =>
    void this.decoder.read(address, signals);

  constructor(
    private readonly bus: TimedBus,
    private readonly fastRam: Uint8Array,
    private readonly switches: Switches,
    private readonly decoder: Decoder,
  ) {
    this.reads = new Int32Array((fastRam.length / BANK) * EDGES.length).fill(DECODER);
    this.writes = this.reads.slice();
    bus.mapDevice(0, 0xffffff, decoder);
    bus.mapIdle(0, 0xffffff, this.hearIdle);
    this.update();
  }

  update(): void {
    const { bits, shadow, speed } = this.switches;
    const switches = bits & DECODING_SWITCHES;
    const allBanks = (speed & Speed.ShadowAllBanks) !== 0;
    if (switches === this.mappedSwitches && shadow === this.mappedShadow && allBanks === this.mappedAllBanks)
      return;

    const end = allBanks || this.mappedAllBanks ? this.fastRam.length : 2 * BANK;
    for (let bank = 0; bank < end; bank += BANK) this.mapBank(bank);
    this.mappedSwitches = switches;
    this.mappedShadow = shadow;
    this.mappedAllBanks = allBanks;
  }

  private mapBank(bank: number): void {
    const { bus, fastRam, decoder } = this;
    for (let edge = 0; edge < EDGES.length - 1; edge++) {
      const start = bank + EDGES[edge]!;
      const end = bank + EDGES[edge + 1]! - 1;
      const index = (bank / BANK) * EDGES.length + edge;

      const source = this.plainPlace(start, false);
      if (source !== this.reads[index]) {
        if (source === DECODER) bus.mapReads(start, end, decoder);
        else bus.mapReads(start, end, fastRam, source);
        if (source === DECODER || this.reads[index] === DECODER) {
          bus.mapIdle(start, end, source === DECODER ? this.hearIdle : undefined);
        }
        this.reads[index] = source;
      }

      const target = this.plainPlace(start, true);
      if (target !== this.writes[index]) {
        if (target === DECODER) bus.mapWrites(start, end, decoder);
        else bus.mapWrites(start, end, fastRam, target);
        this.writes[index] = target;
      }
    }
  }

  private plainPlace(address: number, writing: boolean): number {
    const { switches } = this;
    const place = decode(address, writing, switches);
    if (place < 0 || place >= this.fastRam.length) return DECODER;
    const needsMore = writing
      ? isShadowed(place, switches)
      : address === VECTOR_PAGE && !(switches.shadow & NoShadow.IoAndCard);
    return needsMore ? DECODER : place;
  }
}
