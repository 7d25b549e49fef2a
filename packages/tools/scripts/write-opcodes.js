import { writeFileSync } from 'node:fs';
import { describeFamily } from '../dist/reference/index.js';

writeFileSync(new URL('../dist/opcodes.json', import.meta.url), `${JSON.stringify(describeFamily())}\n`);
