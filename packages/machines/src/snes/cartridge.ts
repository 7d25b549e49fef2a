import type { MemoryMap } from '@cpu65/core';
import type { Program } from '@cpu65/tools';

/** Maps the program's ROM and save RAM, and returns them. Work RAM and I/O go on top afterwards. */
export function mapCartridge(map: MemoryMap, program: Program): { rom: Uint8Array; saveRam: Uint8Array } {
  // A program that is no cartridge gets a blank one to be loaded into.
  const rom = program.rom ? mirrorTail(program.rom) : new Uint8Array(0x400000);
  const layout = program.header?.map ?? (needsHiRom(program) ? 'hirom' : 'lorom');
  const saveRam = new Uint8Array(Number(program.header?.saveRamBytes ?? 0x2000));
  const mapSaveRam = (start: number, size: number, index: number): void => {
    if (saveRam.length === 0) map.unmap(start, start + size - 1);
    else map.mapRam(start, start + size - 1, saveRam, (index * size) % saveRam.length);
  };
  const mapHalfBank = (start: number, offset: number): void =>
    map.mapRom(start, start + 0x7fff, rom, offset % rom.length);

  for (let bank = 0; bank <= 0xff; bank++) {
    const base = bank << 16;
    const wholeBank = (bank & 0x40) !== 0;
    if (layout === 'lorom') {
      mapHalfBank(base + 0x8000, (bank & 0x7f) * 0x8000);
      if ((bank & 0x7f) >= 0x70) mapSaveRam(base, 0x8000, bank & 0x0f);
      else if (wholeBank) mapHalfBank(base, (bank & 0x7f) * 0x8000);
    } else {
      const offset = (base & 0x3fffff) + (layout === 'exhirom' && bank < 0x80 ? 0x400000 : 0);
      mapHalfBank(base + 0x8000, offset + 0x8000);
      if (wholeBank) mapHalfBank(base, offset);
      else if (bank & 0x20) mapSaveRam(base + 0x6000, 0x2000, bank & 0x1f);
    }
  }
  return { rom, saveRam };
}

function needsHiRom({ segments }: Program): boolean {
  return segments.some(({ address }) => address >= 0xc00000 || (address >= 0x400000 && address < 0x700000));
}

/** Pads a ROM to a power of two as its chips do: the smaller one repeats until it matches the larger. */
function mirrorTail(rom: Uint8Array): Uint8Array {
  const padded = new Uint8Array(2 ** Math.ceil(Math.log2(rom.length)));
  padded.set(rom);
  if (padded.length === rom.length) return padded;
  const half = padded.length / 2;
  const tail = mirrorTail(rom.subarray(half));
  for (let at = half; at < padded.length; at += tail.length) padded.set(tail, at);
  return padded;
}
