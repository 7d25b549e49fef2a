import { createContainer } from '@cpu65/cli';
import { variants } from '@cpu65/core/container';

/** The ids of the variants that need no plug-in. */
export const builtInIds: readonly string[] = variants.all(await createContainer()).map(({ id }) => id);
