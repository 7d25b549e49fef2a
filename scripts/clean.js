// Run in a package before it is built. tsc never deletes, so the output of a source file that is gone would ship.
import { rmSync } from 'node:fs';

rmSync('dist', { recursive: true, force: true });
