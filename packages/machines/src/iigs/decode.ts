import { Switch, type Switches } from './switches.js';

/** Banks `$00-$7F`. */
const FAST_RAM_END = 0x800000;
/** Banks `$E0` and `$E1`: the memory of the Apple IIe within, which the video reads. */
export const SLOW_RAM = 0xe00000;
/** Banks `$FC-$FF`. */
export const ROM = 0xfc0000;
export const LAST_ROM_BANK = 0xff0000;
export const AUXILIARY = 0x10000;

/** Instead of a place in memory: `$C000-$CFFF`. */
export const IO = -1;
/** Instead of a place in memory: nothing answers. */
export const NOWHERE = -2;

/** The bits of `$C035`. */
export const NoShadow = {
  Text1: 0x01,
  HiRes1: 0x02,
  HiRes2: 0x04,
  SuperHiRes: 0x08,
  AuxHiRes: 0x10,
  Text2: 0x20,
  IoAndCard: 0x40,
} as const;

/** Whether an address is in bank `$E0` or `$E1`. */
export function isSlowBank(address: number): boolean {
  return address >> 17 === SLOW_RAM >> 17;
}

/** Where in memory an access lands, or `IO` or `NOWHERE`. */
export function decode(address: number, writing: boolean, switches: Switches): number {
  if (address >= 0x020000 && !isSlowBank(address)) {
    return address < FAST_RAM_END || (address >= ROM && !writing) ? address : NOWHERE;
  }
  const offset = address & 0xffff;
  const place = goesToAuxiliary(offset, writing, switches) ? address | AUXILIARY : address;
  if (offset < 0xc000 || (address < SLOW_RAM && switches.shadow & NoShadow.IoAndCard)) return place;
  if (offset < 0xd000) return IO;

  if (writing && !switches.has(Switch.WriteCard)) return NOWHERE;
  if (!writing && switches.has(Switch.ReadRom)) return LAST_ROM_BANK | offset;
  // The language card's other $D000 bank is the RAM that I/O hides.
  return offset < 0xe000 && !switches.has(Switch.CardBank2) ? place - 0x1000 : place;
}

function goesToAuxiliary(offset: number, writing: boolean, switches: Switches): boolean {
  if (offset < 0x0200 || offset >= 0xc000) return switches.has(Switch.AuxZeroPage);
  if (switches.has(Switch.Store80)) {
    const text = offset >= 0x0400 && offset < 0x0800;
    const hiRes = offset >= 0x2000 && offset < 0x4000 && switches.has(Switch.HiRes);
    if (text || hiRes) return switches.has(Switch.Page2);
  }
  return switches.has(writing ? Switch.WriteAux : Switch.ReadAux);
}

/** Whether a write to this place in fast RAM is copied to the same place in slow RAM. */
export function isShadowed(place: number, shadow: number): boolean {
  const offset = place & 0xffff;
  if (place >= 0x020000 || offset < 0x0400 || offset >= 0xa000) return false;
  if (offset < 0x0800) return !(shadow & NoShadow.Text1);
  if (offset < 0x0c00) return !(shadow & NoShadow.Text2);
  if (offset < 0x2000) return false;
  const auxiliary = place >= AUXILIARY;
  if (auxiliary && !(shadow & NoShadow.SuperHiRes)) return true;
  if (offset >= 0x6000 || (auxiliary && shadow & NoShadow.AuxHiRes)) return false;
  return !(shadow & (offset < 0x4000 ? NoShadow.HiRes1 : NoShadow.HiRes2));
}
