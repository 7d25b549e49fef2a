import type { OpcodeDifference } from '@cpu65/conformance';

/** A heading that differences are gathered under. */
export interface Cause {
  readonly title: string;
  readonly explanation: string;
  covers(difference: OpcodeDifference): boolean;
}

export const OTHER_INSTRUCTION: Cause = {
  title: 'Different instructions',
  explanation: 'These opcodes are one instruction on the first chip, and another on the second.',
  covers: ({ cause }) => cause === 'meaning',
};

export const OTHER_CAUSES: Cause = {
  title: 'Single instructions',
  explanation: 'These differences belong to one instruction each.',
  covers: () => true,
};

/** A difference belongs to the first that covers it. Those that programs notice come before those that hardware does. */
export const CAUSES: readonly Cause[] = [
  OTHER_INSTRUCTION,
  {
    title: 'Addresses inside the chip',
    explanation:
      'One chip has a device of its own at its lowest addresses. The bus still shows each cycle there, but a read ' +
      'ignores the memory, and a write does not drive the data lines.',
    covers: ({ cause }) => cause === 'on-chip',
  },
  {
    title: 'Decimal mode results',
    explanation:
      'With the D flag set, the same arithmetic can leave different flags, or a different value. See ' +
      '[decimal mode](decimal-mode.html).',
    covers: ({ cause, aspect }) => cause === 'decimal' && (aspect === 'result' || aspect === 'flags'),
  },
  {
    title: 'Decimal mode timing',
    explanation: 'With the D flag set, these instructions take an extra cycle on one of the chips.',
    covers: ({ cause }) => cause === 'decimal',
  },
  {
    title: 'Wrapping within a page',
    explanation:
      'When an address runs past the end of a page, one chip goes back to the start of that page, and the other ' +
      'continues into the next.',
    covers: ({ cause, reason }) => cause === 'wrap' && reason.includes('within its page'),
  },
  {
    title: 'Wrapping at the end of memory',
    explanation:
      'When an address runs past `$FFFF`, one chip goes back to `$0000`, and the other continues into the next bank.',
    covers: ({ cause }) => cause === 'wrap',
  },
  {
    title: 'Page crossings',
    explanation:
      'One chip always spends a cycle on the high byte of an indexed address. The other spends it only when adding ' +
      'the index crosses a page.',
    covers: ({ cause }) => cause === 'page-crossing',
  },
  {
    title: 'Read-modify-write',
    explanation:
      'An instruction that changes memory in place has a cycle between its read and its write. A chip may write ' +
      'the old value back in that cycle, or read it again. RAM is not affected, but a hardware register can be.',
    covers: ({ cause }) => cause === 'read-modify-write',
  },
  {
    title: 'Dummy cycles',
    explanation:
      'While a chip is busy inside, it still puts an address on the bus. These chips use different addresses, which ' +
      'matters only if reading one of them triggers a hardware register.',
    covers: ({ cause }) => cause === 'spare-cycle',
  },
  OTHER_CAUSES,
];
