// Stands in for the little of GS/OS that starts a load file and takes the machine back from it.
import { controlOf, hex } from '@cpu65/core';
import type { Machine, Program } from '@cpu65/tools';

const STP = 0xdb;
const USER_ID = 0x1001;
/** Native mode with 16-bit registers. IRQ stays masked, for there is no interrupt manager. */
const LAUNCH_FLAGS = 0x04;

/** Where the program's last RTL leads, in the system's own part of bank `$E1`. */
const RETURN = 0xe100c0;
const WDM_EXIT = [0x42, 0xe0];

/** Two for the system's tool sets, and two for the user's. */
const TOOL_DISPATCHERS = [0xe10000, 0xe10004, 0xe10008, 0xe1000c];
/** The call's number follows the JSL at the first, and is on the stack at the second. */
const INLINE_CALL = 0xe100a8;
const STACK_CALL = 0xe100b0;
const QUIT = 0x0029;
/** Set in the number of a GS/OS call, and clear in that of its ProDOS 16 twin. */
const CLASS_ONE = 0x2000;

export function isLoadFile({ header }: Program): boolean {
  return header?.directPage !== undefined;
}

/** Sets a loaded OMF program's registers as GS/OS does. An RTL then exits with the code in A, and a Quit call with 0. */
export function launch(machine: Machine, { header }: Program, onQuit: () => void): void {
  const { cpu } = machine;
  const top = Number(header?.stackPointer);
  const store = (address: number, bytes: number[]): void =>
    bytes.forEach((byte, index) => machine.poke(address + index, byte));
  store(RETURN, WDM_EXIT);
  store(top - 2, [(RETURN - 1) & 0xff, ((RETURN - 1) >> 8) & 0xff, RETURN >> 16]);
  cpu.setRegisters({
    e: 0,
    p: LAUNCH_FLAGS,
    a: USER_ID,
    x: 0,
    y: 0,
    d: Number(header?.directPage),
    s: top - 3,
  });

  for (const entry of [...TOOL_DISPATCHERS, INLINE_CALL, STACK_CALL]) store(entry, [STP]);
  for (const entry of [INLINE_CALL, STACK_CALL]) {
    controlOf(cpu).addTrap(entry, () => {
      if ((systemCall(machine, entry) & ~CLASS_ONE) !== QUIT) return;
      onQuit();
      cpu.stop();
    });
  }
}

/** Names the call, if a launched program has stopped on one to the system. */
export function missingCall(machine: Machine): string[] {
  const { pbr = 0, pc, x } = machine.cpu.getRegisters();
  const entry = ((pbr << 16) | pc) - 1;
  const isTool = TOOL_DISPATCHERS.includes(entry);
  if (machine.cpu.status !== 'stopped' || (!isTool && entry !== INLINE_CALL && entry !== STACK_CALL))
    return [];
  const call = isTool ? `toolbox call $${hex(x, 4)}` : `GS/OS call $${hex(systemCall(machine, entry), 4)}`;
  return [`the program stopped at ${call}: this machine has no toolbox, and of GS/OS only Quit`];
}

function systemCall(machine: Machine, entry: number): number {
  const { s } = machine.cpu;
  const word = (address: number): number =>
    machine.peek(address) | (machine.peek((address + 1) & 0xffffff) << 8);
  if (entry === STACK_CALL) return word(s + 4);
  return word((machine.peek(s + 3) << 16) | ((word(s + 1) + 1) & 0xffff));
}
