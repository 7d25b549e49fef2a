// How the 6510 and 6507 differ from the 6502, whose generated code they run.
import type { FieldsOf, OnChipDevice } from '@cpu65/core';
import type { Derivation } from '@cpu65/core/engine';

const registers = {
  ddr: {
    bits: 8,
    reset: 0,
    description: 'The data direction register, at $00. A 1 makes its pin an output.',
  },
  port: { bits: 8, reset: 0, description: 'What was last written to $01. The output pins show its bits.' },
};

const latches = {
  portInput: { bits: 8, initial: 0xff, description: "The levels of the port's pins while they are inputs." },
  portFloating: {
    bits: 8,
    description: 'The pins that nothing outside drives, which keep their last output level.',
  },
};

type Port = FieldsOf<typeof registers & typeof latches>;

/** The levels on the pins of the port. */
export const pinsOf = ({ ddr, port, portInput }: Port): number => (port & ddr) | (portInput & ~ddr);

const onChip: OnChipDevice<Port> = {
  size: 2,
  read: (r, address) => (address === 0 ? r.ddr : pinsOf(r)),
  write(r, address, value) {
    if (address === 0) r.ddr = value;
    else r.port = value;
    r.portInput ^= (r.portInput ^ pinsOf(r)) & r.portFloating;
  },
};

export const to6510 = { id: '6510', registers, latches, onChip } satisfies Derivation;

export const to6507 = { id: '6507', addressLines: 13, missingPins: ['irq', 'nmi'] } satisfies Derivation;
