import { readFileSync } from 'node:fs';
import { Cpu65Error } from '@cpu65/core';
import { IigsMemory } from '@cpu65/iigs';
import { assemble } from '@cpu65/tools';
import { median } from './statistics.js';

const FRAMES_PER_SLICE = 60;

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

  const rates: number[] = [];
  const end = performance.now() + seconds * 1000;
  do {
    const began = performance.now();
    for (let frame = 0; frame < FRAMES_PER_SLICE; frame++) machine.runFrame();
    rates.push((FRAMES_PER_SLICE * 1000) / (performance.now() - began));
  } while (performance.now() < end);

  const counter = symbols.addressOf('frames')!;
  const counted = machine.fastRam[counter]! | (machine.fastRam[counter + 1]! << 8);
  const run = rates.length * FRAMES_PER_SLICE;
  if (counted !== run % 0x10000) throw new Cpu65Error(`the IIgs program counted ${counted} frames of ${run}`);
  return median(rates);
}
