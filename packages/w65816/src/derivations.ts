import type { Derivation } from '@cpu65/core/engine';

/** How the 65802 differs from the 65816, whose generated code it runs. */
export const to65802 = { id: '65802', addressLines: 16 } as const satisfies Derivation;
