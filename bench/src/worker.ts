// One contender's process. It reads a trial from standard input, and prints the outcome.
import { readFileSync } from 'node:fs';
import { measure } from './measure.js';
import type { Trial } from './trial.js';

console.log(JSON.stringify(await measure(JSON.parse(readFileSync(0, 'utf8')) as Trial)));
