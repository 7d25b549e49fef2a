import { readFileSync } from 'node:fs';
import { Cpu65Error } from '@cpu65/core';
import { Ricoh5A22 } from '@cpu65/snes';
import { assemble } from '@cpu65/tools';
import { frameRate } from './frame-rate.js';

/**
 * Headless frames a second of `Ricoh5A22` on `programs/snes-frames.s`. The real console runs 60.10.
 *
 * @param prepare - Gets the chip before it runs, as to turn the recompiler on.
 */
export function snesFramesPerSecond(seconds = 2, prepare?: (chip: Ricoh5A22) => void): number {
  const source = readFileSync(new URL('../programs/snes-frames.s', import.meta.url), 'utf8');
  const { segments, symbols } = assemble(source, '65816', { file: 'snes-frames.s' });
  const rom = new Uint8Array(0x8000);
  for (const { address, bytes } of segments) rom.set(bytes, address - 0x8000);
  const chip = new Ricoh5A22({ rom });
  chip.reset();
  prepare?.(chip);

  const { rate, frames } = frameRate(seconds, () => chip.runFrame());
  // The last frame's NMI is still to come.
  const counter = symbols.addressOf('frames')!;
  const counted = chip.workRam[counter]! | (chip.workRam[counter + 1]! << 8);
  if (counted !== (frames - 1) % 0x10000) {
    throw new Cpu65Error(`the SNES program counted ${counted} frames of ${frames}`);
  }
  return rate;
}
