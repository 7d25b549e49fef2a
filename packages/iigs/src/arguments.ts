import { Cpu65Error, type Device } from '@cpu65/core';
import { BANK } from './decode.js';
import type { Revision } from './snapshot.js';

const OPTIONS = ['rom', 'revision', 'fastRamSize', 'createCpu'];
const KIB = 1024;
const MAX_FAST_RAM = 0x800000;

interface Options {
  readonly rom: Uint8Array;
  readonly revision?: Revision;
  readonly fastRamSize?: number;
  readonly createCpu?: unknown;
}

/** Returns the settings that have defaults. */
export function checkOptions(options: Options): { revision: Revision; fastRamSize: number } {
  const rom: unknown = options?.rom;
  if (!ArrayBuffer.isView(rom) || options.rom.BYTES_PER_ELEMENT !== 1) {
    throw new Cpu65Error("the rom option must be a Uint8Array that holds the machine's ROM");
  }
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown) throw new Cpu65Error(`IigsMemory has no option "${unknown}"; it has ${OPTIONS.join(', ')}`);
  const size = rom.byteLength;
  if (size !== 128 * KIB && size !== 256 * KIB) {
    throw new Cpu65Error(`a IIgs ROM has 128 or 256 KiB, and this one has ${size} bytes`);
  }
  const {
    revision = size === 128 * KIB ? 'rom01' : 'rom03',
    fastRamSize = MAX_FAST_RAM,
    createCpu,
  } = options;
  if (revision !== 'rom01' && revision !== 'rom03') {
    throw new Cpu65Error(`the revision must be rom01 or rom03, not ${String(revision)}`);
  }
  if (
    !Number.isInteger(fastRamSize) ||
    fastRamSize % BANK ||
    fastRamSize < 2 * BANK ||
    fastRamSize > MAX_FAST_RAM
  ) {
    throw new Cpu65Error(
      `fastRamSize must be whole 64 KiB banks from 128 KiB to 8 MiB, not ${String(fastRamSize)} bytes`,
    );
  }
  if (createCpu !== undefined && typeof createCpu !== 'function') {
    throw new Cpu65Error('createCpu must be a function that makes a CPU on a bus');
  }
  return { revision, fastRamSize };
}

export function checkInteger(name: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new Cpu65Error(`${name} must be a whole number from ${min} to ${max}, not ${String(value)}`);
}

export function checkTick(user: string, tick: number): void {
  if (typeof tick === 'number' && !Number.isNaN(tick)) return;
  throw new Cpu65Error(`${user} needs a number of ticks, not ${String(tick)}`);
}

export function checkDevice(name: string, device: Device): Device {
  const methods = [device?.read, device?.write].filter((method) => method !== undefined);
  if (methods.length > 0 && methods.every((method) => typeof method === 'function')) return device;
  throw new Cpu65Error(`${name} must be an object with a read or a write method`);
}
