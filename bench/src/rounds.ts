import { Cpu65Error } from '@cpu65/core';
import type { Case, Entry } from './cases.js';
import type { Host } from './hosts.js';
import { ours } from './ours.js';
import { geometricMean, median, spread } from './statistics.js';

/** One contender's figures on one workload, in emulated MHz. */
export interface Speed {
  readonly median: number;
  readonly spread: number;
  readonly rounds: readonly number[];
  /** False if a peer computed the wrong result. One of our own CPUs doing so ends the benchmark. */
  readonly correct: boolean;
}

export interface CaseResult extends Omit<Case, 'pairs'> {
  readonly workloads: readonly { name: string; subject: Speed; baseline: Speed; ratio: number }[];
  /** The geometric mean over the workloads. */
  readonly ratio: number;
  readonly met?: boolean;
}

export interface Schedule {
  readonly rounds: number;
  readonly milliseconds: number;
  readonly hosts: Readonly<Partial<Record<Entry['host'], Host>>>;
  readonly progress: (text: string) => void;
}

const keyOf = ({ host, workload, core, drive, condition }: Entry): string =>
  [host, workload.name, core, drive, condition].join(', ');

/** Each round runs every contender once, so that a change in the machine's speed falls on all alike. */
export async function runCases(cases: readonly Case[], schedule: Schedule): Promise<CaseResult[]> {
  const { rounds, milliseconds, hosts, progress } = schedule;
  const entries = cases.flatMap(({ pairs }) => pairs.flatMap(({ subject, baseline }) => [baseline, subject]));
  const samples = new Map(
    entries.map((entry) => [keyOf(entry), { entry, speeds: [] as number[], correct: true }]),
  );

  for (let round = 1; round <= rounds; round++) {
    for (const [key, sample] of samples) {
      progress(`round ${round} of ${rounds}: ${key}`);
      const { value, correct } = await hosts[sample.entry.host]!({ ...sample.entry, milliseconds });
      if (!correct && sample.entry.core in ours) throw new Cpu65Error(`wrong result: ${key}`);
      sample.speeds.push(value);
      sample.correct &&= correct;
    }
  }

  const speedOf = (entry: Entry): Speed => {
    const { speeds, correct } = samples.get(keyOf(entry))!;
    return { median: median(speeds), spread: spread(speeds), rounds: speeds, correct };
  };
  return cases.map(({ pairs, ...facts }) => {
    const workloads = pairs.map((pair) => {
      const [subject, baseline] = [speedOf(pair.subject), speedOf(pair.baseline)];
      return { name: pair.subject.workload.name, subject, baseline, ratio: subject.median / baseline.median };
    });
    const ratios = workloads.map(({ ratio }) => ratio);
    const ratio = geometricMean(ratios);
    const { target } = facts;
    return {
      ...facts,
      workloads,
      ratio,
      met: target && ratio >= target.mean && Math.min(...ratios) >= (target.each ?? 0),
    };
  });
}
