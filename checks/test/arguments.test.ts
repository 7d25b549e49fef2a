// A wrong argument is accepted sensibly, or refused with a Cpu65Error that names it.
import { inspect } from 'node:util';
import { createContext, Script } from 'node:vm';
import { Cpu65Error } from '@cpu65/core';
import { expect, it } from 'vitest';
import { publicCallables, type Callable } from './support/callables.js';
import { rightCalls } from './support/right-calls.js';
import { mistakesIn, type Mistake } from './support/wrong-values.js';

/** What has no right call, and why. */
const UNSWEPT: Record<string, (callable: Callable) => boolean> = {
  'runs on a cycle, where a check would cost speed': ({ name, entry }) =>
    entry === 'core/operations' || /^(MemoryMap|TimedBus)\.(read|write|idle$)/.test(name),
  'builds a part of a definition, which compile() judges': ({ name, entry }) =>
    entry === 'core/definition' && !(name in rightCalls),
  'takes an engine, or is for the code that comes with one': ({ name }) =>
    /^(new BaseCpu|deriveEngine|new SnapshotField|Field\.)/.test(name),
  "is Error's own constructor": ({ name }) => /^new (Cpu65|Snapshot)Error/.test(name),
};

/** The mistakes that have a sensible outcome, by the start of `callable: mistake`. */
const SENSIBLE: Record<string, RegExp> = {
  'a test of what something is says no': /^(isCpu16|isDefined|canTrap):/,
  'no padding': /^hex: digits = (undefined|null)/,
  'no options': /^new AttachedDebugger: options = (undefined|null)/,
  'no hook': /^BaseCpu16.onWdm=: onWdm = NaN/,
  'digits are a key of the table too': /^describeOpcode: opcode = its digits/,
};

/** These do much work with their defaults, so what they may well accept is tried only with CPU65_FULL_SWEEP=1. */
const SLOW =
  /^(checkProperties|conform|compare|describeFamily|listInstructions|emitModule|new Ricoh5A22|new IigsMemory|MachineType)/;

/** What messages call an argument, where that is not its name in the declaration. */
const OTHER_NAMES: Record<string, string[]> = {
  ...Object.fromEntries(['start', 'end', 'originalStart', 'originalEnd'].map((name) => [name, ['range']])),
  ...Object.fromEntries(['bytes', 'source', 'target'].map((name) => [name, ['what is mapped']])),
  ...Object.fromEntries(['first', 'second', 'destination'].map((name) => [name, ['address']])),
  at: ['place'],
  clocks: ['cost'],
  code: ['bus'],
  handler: ['function'],
  value: ['register'],
};

const callables = await publicCallables();
const [script, context] = [new Script('call()'), createContext({})];

/** Only a script's time limit can end a call that never returns. It costs a thread, so only odd numbers get one. */
async function outcomeOf(callable: Callable, values: unknown[], mayHang = false) {
  try {
    context.call = () => callable.call(values);
    return { result: await script.runInContext(context, mayHang ? { timeout: 30_000 } : {}) };
  } catch (error) {
    return { error };
  }
}

function isNamedIn(message: string, { name, part }: Mistake): boolean {
  const singular = (word: string) => word.replace(/(?<=...)s$/, '');
  const words = [...name.split(/(?=[A-Z])/).map(singular), ...(OTHER_NAMES[name] ?? []), String(part)];
  return words.some((word) => message.toLowerCase().includes(word.toLowerCase()));
}

async function faultsOf(callable: Callable, rightValues: () => unknown[]): Promise<string[]> {
  const right = await outcomeOf(callable, rightValues());
  if ('error' in right) throw right.error;
  const faults: string[] = [];
  let values = rightValues();
  for (const [index, parameter] of callable.parameters.entries()) {
    const place = index + Number(callable.hasReceiver);
    for (const mistake of mistakesIn(parameter, values[place])) {
      const label = `${callable.name}: ${mistake.label}`;
      if (SLOW.test(label) && mistake.ifAccepted === 'any' && !process.env.CPU65_FULL_SWEEP) continue;
      const spoilt = Object.assign([...values], { [place]: mistake.value });
      const outcome = await outcomeOf(callable, spoilt, Number.isNaN(mistake.part) || mistake.part === -1);
      if ('error' in outcome) {
        const { error } = outcome;
        if (!(error instanceof Cpu65Error)) faults.push(`${label} throws ${error}`);
        else if (!isNamedIn(error.message, mistake))
          faults.push(`${label} is not named in "${error.message}"`);
        continue;
      }
      values = rightValues();
      if (Object.values(SENSIBLE).some((pattern) => pattern.test(label))) continue;
      if (mistake.ifAccepted === 'fault') faults.push(`${label} is accepted`);
      if (mistake.ifAccepted === 'same' && inspect(outcome.result) !== inspect(right.result))
        faults.push(`${label} gives another result`);
    }
  }
  return faults;
}

const callableNameOf = (key: string) => /^(new )?\S+/.exec(key)![0];

it('everything public that takes an argument has a right call, in support/right-calls.ts', () => {
  const swept = callables.filter((callable) => !Object.values(UNSWEPT).some((holds) => holds(callable)));
  const listed = new Set(Object.keys(rightCalls).map(callableNameOf));
  expect([...listed].sort()).toEqual(swept.map(({ name }) => name).sort());
});

it.each(Object.keys(rightCalls))('%s', async (key) => {
  const callable = callables.find(({ name }) => name === callableNameOf(key))!;
  expect(await faultsOf(callable, rightCalls[key])).toEqual([]);
});
