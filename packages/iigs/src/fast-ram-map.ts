import type { TimedBus } from '@cpu65/core';
import { BANK, decode, isShadowed } from './decode.js';
import type { Decoder } from './decoder.js';
import { NoShadow, Speed, Switch, type Switches } from './switches.js';

const CARD = Switch.CardBank2 | Switch.ReadRom | Switch.WriteCard;
const UPPER = CARD | Switch.AuxZeroPage;
const MIDDLE = Switch.ReadAux | Switch.WriteAux;
const SCREEN = MIDDLE | Switch.Store80 | Switch.Page2;
const ALL = -1;

/** The stretches of a bank within which all addresses decode alike, and the switches that can move each. */
const STRETCHES = [
  { start: 0x0000, end: 0x01ff, movedBy: Switch.AuxZeroPage },
  { start: 0x0200, end: 0x03ff, movedBy: MIDDLE },
  { start: 0x0400, end: 0x07ff, movedBy: SCREEN },
  { start: 0x0800, end: 0x0bff, movedBy: MIDDLE },
  { start: 0x0c00, end: 0x1fff, movedBy: MIDDLE },
  { start: 0x2000, end: 0x3fff, movedBy: SCREEN | Switch.HiRes },
  { start: 0x4000, end: 0x5fff, movedBy: MIDDLE },
  { start: 0x6000, end: 0x9fff, movedBy: MIDDLE },
  { start: 0xa000, end: 0xbfff, movedBy: MIDDLE },
  { start: 0xc000, end: 0xcfff, movedBy: Switch.AuxZeroPage },
  { start: 0xd000, end: 0xdfff, movedBy: UPPER },
  { start: 0xe000, end: 0xfeff, movedBy: UPPER },
  { start: 0xff00, end: 0xffff, movedBy: UPPER },
];
const VECTOR_PAGE = 0x00ff00;

/** Instead of a place in fast RAM: the bus asks the decoder. */
const DECODER = -1;

/** Keeps fast RAM mapped as the bus's own memory, wherever an access needs nothing more, as the switches move. */
export class FastRamMap {
  /** Where each stretch now leads, bank by bank. */
  private readonly reads: Int32Array;
  private readonly writes: Int32Array;
  private mappedBits = 0;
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
    this.reads = new Int32Array((fastRam.length / BANK) * STRETCHES.length).fill(DECODER);
    this.writes = this.reads.slice();
    bus.mapDevice(0, 0xffffff, decoder);
    bus.mapIdle(0, 0xffffff, this.hearIdle);
    this.update();
  }

  update(): void {
    const { bits, shadow, speed } = this.switches;
    const allBanks = (speed & Speed.ShadowAllBanks) !== 0;
    const moved =
      shadow === this.mappedShadow && allBanks === this.mappedAllBanks ? bits ^ this.mappedBits : ALL;
    if (moved === 0) return;

    const banks = allBanks || this.mappedAllBanks ? this.fastRam.length / BANK : 2;
    for (let bank = 0; bank < banks; bank++) {
      // An odd bank is the auxiliary one already.
      const felt = bank & 1 && moved !== ALL ? moved & CARD : moved;
      for (let stretch = 0; stretch < STRETCHES.length; stretch++) {
        if (felt & STRETCHES[stretch]!.movedBy) this.map(bank, stretch);
      }
    }
    this.mappedBits = bits;
    this.mappedShadow = shadow;
    this.mappedAllBanks = allBanks;
  }

  private map(bank: number, stretch: number): void {
    const { bus, fastRam, decoder } = this;
    const start = bank * BANK + STRETCHES[stretch]!.start;
    const end = bank * BANK + STRETCHES[stretch]!.end;
    const index = bank * STRETCHES.length + stretch;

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
