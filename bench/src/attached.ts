// Prints the speed of a host on a TimedBus alone, and with a debugger attached: node bench/dist/attached.js
import { readFileSync } from 'node:fs';
import { TimedBus } from '@cpu65/core';
import { assemble, attach } from '@cpu65/tools';
import { Wdc65816 } from '@cpu65/w65816';
import { median } from './statistics.js';

const ROUNDS = 15;
const FRAMES = 200;
const CYCLES_PER_FRAME = 50_000;

const program = assemble(readFileSync(new URL('../../examples/pi.s', import.meta.url), 'utf8'), '65816');
const bus = new TimedBus({ addressBits: 24 });
const ram = bus.allocate(0x10000);
bus.mapRam(0x000000, 0x7fffff, ram);
const cpu = new Wdc65816(bus);

/** Emulated MHz by the process's CPU time, so that other work on the computer counts for little. */
function megahertz(frames: number): number {
  for (const { address, bytes } of program.segments) ram.set(bytes, address);
  cpu.reset();
  cpu.pc = program.entry;
  const [cycles, began] = [cpu.cycles, process.cpuUsage()];
  for (let frame = 0; frame < frames; frame++) bus.runUntil(cpu, bus.clock + CYCLES_PER_FRAME);
  const { user, system } = process.cpuUsage(began);
  return (cpu.cycles - cycles) / (user + system);
}

function attachedMegahertz(watches: boolean): number {
  const debug = attach(cpu);
  for (const address of [0xf000, 0xf100, 0xf200]) debug.addBreakpoint(address);
  if (watches) debug.addWatchpoint(0xf300);
  const speed = megahertz(watches ? FRAMES / 10 : FRAMES);
  debug.detach();
  return speed;
}

const rounds = Array.from({ length: ROUNDS }, () => [megahertz(FRAMES), attachedMegahertz(false)] as const);
const alone = median(rounds.map(([speed]) => speed));
const share = median(rounds.map(([first, second]) => second / first));
const watching = median(Array.from({ length: ROUNDS }, () => attachedMegahertz(true)));
console.log(`alone: ${alone.toFixed(0)} MHz`);
console.log(`with three breakpoints: ${(100 * share).toFixed(0)}% of that`);
console.log(`with a watchpoint too: ${watching.toFixed(0)} MHz`);
