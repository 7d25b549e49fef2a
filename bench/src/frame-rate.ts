import { median } from './statistics.js';

const FRAMES_PER_SLICE = 60;

/** Runs frames for this long. Gives how many, and the median of the rates of slices of 60, in frames a second. */
export function frameRate(seconds: number, runFrame: () => void): { rate: number; frames: number } {
  const rates: number[] = [];
  const end = performance.now() + seconds * 1000;
  do {
    const began = performance.now();
    for (let frame = 0; frame < FRAMES_PER_SLICE; frame++) runFrame();
    rates.push((FRAMES_PER_SLICE * 1000) / (performance.now() - began));
  } while (performance.now() < end);
  return { rate: median(rates), frames: rates.length * FRAMES_PER_SLICE };
}
