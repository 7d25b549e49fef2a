import { createContainer } from '@cpu65/cli';
import { variants } from '@cpu65/core/container';

const container = await createContainer();

/** The ids of the variants that need no plug-in. */
export const builtInIds: readonly string[] = variants.known(container).map(({ id }) => id);

/** Those of them that have all the instructions and cycles of another. */
export const extraIds: readonly string[] = builtInIds.slice(variants.all(container).length);
