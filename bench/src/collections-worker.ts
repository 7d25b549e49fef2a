// Like worker.ts, but counts the garbage collections in 10^9 cycles of a warm CPU.
import { readFileSync } from 'node:fs';
import { GCProfiler } from 'node:v8';
import { runFor, withContender } from './measure.js';
import type { Trial } from './trial.js';

const outcome = await withContender(JSON.parse(readFileSync(0, 'utf8')) as Trial, (start) => {
  const run = start();
  runFor(run, 2e8);
  const profiler = new GCProfiler();
  profiler.start();
  runFor(run, 1e9);
  return profiler.stop().statistics.length;
});
console.log(JSON.stringify(outcome));
