import { BATCHED, SFOTTY, STATE_MACHINE } from './peers.js';
import type { Condition, Trial, Workload } from './trial.js';

/** One contender on one workload. */
export interface Entry extends Omit<Trial, 'warmUp'> {
  readonly host: 'node' | 'chromium' | 'bun';
}

/** One row of the table: a contender against a baseline on each of its workloads. */
export interface Case {
  readonly group: string;
  readonly title: string;
  readonly baselineName: string;
  readonly pairs: readonly { readonly subject: Entry; readonly baseline: Entry }[];
  /** The least geometric mean of the ratios, and the least single ratio. */
  readonly target?: { readonly mean: number; readonly each?: number };
}

/** A core that the user gave with `--core`. */
export interface OtherCore {
  readonly url: string;
  readonly name: string;
  readonly addressBits: 16 | 24;
}

const CLIFFS: readonly [Condition, number?][] = [
  ['after 2^32 cycles', 0.85],
  ['IRQ held while masked', 0.85],
  ['NMI every 1,000 cycles', 0.85],
  ['after all six variants', 0.8],
  ['through MemoryMap', 0.7],
  ["through MemoryMap's page table"],
  ['after other programs'],
  ['in calls of 114 cycles'],
  ['in turns with a second CPU'],
];

export function listCases(workloads: readonly Workload[], others: readonly OtherCore[]): Case[] {
  const compiledC = workloads.find(({ name }) => name === 'c')!;
  const entries = (
    core: string,
    changes: Partial<Entry> = {},
    bits = core === '65816' ? 24 : 16,
    purpose?: Workload['purpose'],
  ): Entry[] =>
    workloads
      .filter((workload) => workload.addressBits === bits && workload.purpose === purpose)
      .map((workload) => ({ core, drive: 'run', condition: 'warm', host: 'node', workload, ...changes }));

  /** No peer is a 65816, so its baseline is the peer's cycles a second on the compiled C. */
  const versus = (
    peer: string,
    group: string,
    title: string,
    subjects: Entry[],
    target?: Case['target'],
  ): Case => {
    const pairs = subjects.map((subject) => {
      const workload = subject.workload.addressBits === 16 ? subject.workload : compiledC;
      const condition = subject.condition.endsWith('cold') ? 'cold' : 'warm';
      return { subject, baseline: { ...subject, core: peer, drive: 'run', condition, workload } } as const;
    });
    return { group, title, baselineName: peer, pairs, target };
  };

  const othersOf = (workload: Workload): Workload[] =>
    workloads.filter(
      (other) => other !== workload && !other.purpose && other.addressBits === workload.addressBits,
    );

  const cliff = (id: string, condition: Condition, mean?: number): Case => {
    // Reaching 2^32 cycles takes many seconds a round, so that case has one workload.
    const subjects = entries(id, { condition }).slice(0, condition === 'after 2^32 cycles' ? 1 : undefined);
    const pairs = subjects.map((subject) => ({
      subject: {
        ...subject,
        earlier: condition === 'after other programs' ? othersOf(subject.workload) : [],
      },
      baseline: { ...subject, condition: 'warm' as const },
    }));
    return {
      group: 'cliffs',
      title: `${id} ${condition}`,
      baselineName: 'its own warm speed',
      pairs,
      target: mean === undefined ? undefined : { mean },
    };
  };

  /** The same entries under two conditions. */
  const against = (
    group: string,
    title: string,
    subjects: Entry[],
    condition: Condition,
    mean: number,
  ): Case => ({
    group,
    title,
    baselineName: `itself ${condition === 'warm' ? 'at work' : condition}`,
    pairs: subjects.map((subject) => ({ subject, baseline: { ...subject, condition } })),
    target: { mean },
  });

  const onHost = (
    group: string,
    id: string,
    condition: Condition,
    target?: Case['target'],
    host: Entry['host'] = 'node',
  ): Case =>
    versus(
      BATCHED,
      group,
      `${id} ${condition}${host === 'node' ? '' : ` in ${host}`}`,
      entries(id, { condition, host }),
      target,
    );

  const three = ['6502', 'wdc65c02', '65816'];
  const two = ['6502', '65816'];
  return [
    ...three.map((id) => versus(BATCHED, 'run', `${id} run()`, entries(id), { mean: 4, each: 3 })),
    ...three.map((id) =>
      versus(BATCHED, 'step', `${id} step()`, entries(id, { drive: 'step' }), { mean: 3 }),
    ),
    ...three.map((id) =>
      versus(BATCHED, 'cold', `${id} run(), first 50M cycles`, entries(id, { condition: 'cold' }), {
        mean: 2,
      }),
    ),
    ...two.map((id) =>
      versus(STATE_MACHINE, 'tick', `${id} tick()`, entries(id, { drive: 'tick' }), { mean: 2.5 }),
    ),
    ...CLIFFS.flatMap(([condition, mean]) => two.map((id) => cliff(id, condition, mean))),
    ...two.flatMap((id) => [
      onHost('hosts', id, 'on a SNES-like bus'),
      onHost('hosts', id, 'on a TimedBus with a timer', { mean: 1.4 }),
      against(
        'hosts',
        `${id} with a breakpoint`,
        entries(id, { condition: 'on a TimedBus with a breakpoint' }),
        'on a TimedBus',
        0.8,
      ),
    ]),
    against(
      'hosts',
      '65816 waiting after WAI',
      entries('65816', { condition: 'waiting after WAI' }),
      'warm',
      1,
    ),
    ...three.map((id) => onHost('recompiler', id, 'recompiled', { mean: id === '65816' ? 15 : 10, each: 6 })),
    ...three.map((id) => onHost('recompiler', id, 'recompiled with a timer', { mean: 6 })),
    ...two.flatMap((id) => [
      versus(
        BATCHED,
        'recompiler',
        `${id} recompiled, a game's code`,
        entries(id, { condition: 'recompiled' }, undefined, 'game'),
        { mean: 4 },
      ),
      onHost('recompiler', id, 'recompiled, cold'),
    ]),
    against(
      'recompiler',
      '6502 recompiled, code that is always new',
      entries('6502', { condition: 'recompiled' }, 16, 'rewrite'),
      'on a TimedBus',
      0.8,
    ),
    ...[BATCHED, STATE_MACHINE, SFOTTY].map((peer) => versus(BATCHED, 'peers', peer, entries(peer))),
    ...others.map(({ url, name, addressBits }) =>
      versus(BATCHED, 'other', name, entries(url, {}, addressBits)),
    ),
    ...(['chromium', 'bun'] as const).flatMap((host) =>
      two.flatMap((id) => [
        versus(BATCHED, host, `${id} run() in ${host}`, entries(id, { host })),
        onHost(host, id, 'recompiled', undefined, host),
      ]),
    ),
  ];
}
