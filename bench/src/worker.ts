// One contender's process. It answers each line of JSON with one: a trial to start, a time to measure, or null to check.
import { createInterface } from 'node:readline';
import { startContender, type Contender } from './measure.js';
import type { Trial } from './trial.js';

let contender: Contender | undefined;
for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line) as Trial | number | null;
  if (request === null) console.log(String(contender!.check()));
  else if (typeof request === 'number') console.log(String(contender!.time(request)));
  else {
    contender = await startContender(request);
    console.log('null');
  }
}
