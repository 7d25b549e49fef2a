import { readFileSync } from 'node:fs';
import { Cpu65Error } from '@cpu65/core';
import { IigsMemory } from '@cpu65/iigs';
import { assemble } from '@cpu65/tools';
import { frameRate } from './frame-rate.js';

/**
 * Headless frames a second of `IigsMemory` on `programs/iigs-frames.s`: the median of slices of 60 frames. The real
 * machine runs 59.92.
 *
 * @param prepare - Gets the machine before it runs, as to turn the recompiler on.
 */
export function iigsFramesPerSecond(seconds = 2, prepare?: (machine: IigsMemory) => void): number {
  const source = readFileSync(new URL('../programs/iigs-frames.s', import.meta.url), 'utf8');
  const { segments, symbols } = assemble(source, '65816', { file: 'iigs-frames.s' });
  const machine = new IigsMemory({ rom: new Uint8Array(0x40000) });
  for (const { address, bytes } of segments)
    bytes.forEach((byte, index) => machine.bus.poke(address + index, byte));
  machine.reset();
  prepare?.(machine);

  const { rate, frames: run } = frameRate(seconds, () => machine.runFrame());
  const counter = symbols.addressOf('frames')!;
  const counted = machine.fastRam[counter]! | (machine.fastRam[counter + 1]! << 8);
  if (counted !== run % 0x10000) throw new Cpu65Error(`the IIgs program counted ${counted} frames of ${run}`);
  return rate;
}
