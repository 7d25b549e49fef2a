// Reads a trial from standard input, and prints the number of garbage collections in 10^9 cycles of it.
import { readFileSync } from 'node:fs';
import { GCProfiler } from 'node:v8';
import { runFor, startContender } from './measure.js';
import type { Trial } from './trial.js';

const { run, check } = await startContender(JSON.parse(readFileSync(0, 'utf8')) as Trial);
const profiler = new GCProfiler();
profiler.start();
runFor(run, 1e9);
const { length } = profiler.stop().statistics;
if (!check()) throw new Error('the workload computed a wrong result');
process.stdout.write(String(length));
