import { differAt, lengthOf } from './contrast.js';
import { Findings, type Finding } from './findings.js';
import type { Lane, Turn } from './lane.js';
import { compareMoments, type Moment, type Pin, type Progress, type Toggle } from './state.js';

/** How many steps can always be gone back over. */
const KEPT_STEPS = 5000;
const MAX_SUSPECTS = 0x10000;

/** One step of every CPU, in the order of the lanes. */
export interface Round {
  readonly turns: readonly Turn[];
  readonly findings: readonly Finding[];
}

/**
 * Several CPUs in lockstep, an instruction at a time. When they go by cycles, one that finishes its instruction
 * early waits for the rest, so that what stands side by side is always the same step.
 */
export class Session {
  readonly findings = new Findings();
  /** The latest steps, oldest first. The last may be unfinished. */
  readonly rounds: Round[] = [];
  private steps = 0;
  private toggles: Toggle[] = [];
  /** Addresses that the CPUs did not all write alike. Memory can differ nowhere else. */
  private readonly suspects = new Set<number>();

  constructor(readonly lanes: readonly Lane[]) {
    // A reset leaves some registers undefined, which is no difference of the program's.
    for (const { debug } of lanes) debug.setRegisters(lanes[0]!.cpu.getRegisters());
  }

  /** The turns of a step that has begun and not ended. */
  get openTurns(): readonly Turn[] | undefined {
    const turns = this.rounds.at(-1)?.turns;
    return turns?.some(({ isFinished }) => !isFinished) ? turns : undefined;
  }

  get moment(): Moment {
    return { step: this.steps, cycle: lengthOf(this.openTurns ?? []) };
  }

  get progress(): Progress {
    return { moment: this.moment, toggles: [...this.toggles] };
  }

  get hasExited(): boolean {
    return this.lanes.every(({ hasExited }) => hasExited);
  }

  /** Whether the last step left no CPU anything to do. */
  get isAtRest(): boolean {
    return this.rounds.at(-1)?.turns.every(({ rest }) => rest) ?? false;
  }

  /** In rising order. */
  differingAddresses(): number[] {
    return [...this.suspects].filter((address) => differAt(this.lanes, address)).sort((a, b) => a - b);
  }

  isAsserted(pin: Pin): boolean {
    return this.toggles.filter((toggle) => toggle.pin === pin).length % 2 === 1;
  }

  toggle(pin: Pin): void {
    const asserted = !this.isAsserted(pin);
    this.toggles.push({ ...this.moment, pin });
    for (const lane of this.lanes) lane.setPin(pin, asserted);
  }

  /** Runs one cycle, or to the end of the step. */
  advance(extent: 'cycle' | 'step'): void {
    if (this.hasExited) return;
    const begun = this.openTurns;
    const turns = this.lanes.map((lane, index) => lane.advance(begun?.[index] ?? lane.nextTurn(), extent));
    const isFinished = turns.every((turn) => turn.isFinished);
    if (begun) this.rounds.pop();
    this.rounds.push({ turns, findings: isFinished ? this.findings.add(turns) : [] });
    this.noteWrites(turns);
    if (isFinished) this.steps++;
    if (this.rounds.length === 2 * KEPT_STEPS) this.rounds.splice(0, KEPT_STEPS);
  }

  /** Goes back one cycle, or to the start of the step. Switches that were moved since then move back. */
  retreat(extent: 'cycle' | 'step'): void {
    const { toggles } = this;
    if (!this.openTurns && this.rounds.length > 0) this.steps--;
    const round = this.rounds.pop();
    if (!round) return;
    this.lanes.forEach((lane, index) => lane.undo(round.turns[index]!));
    this.findings.remove(round.findings);
    this.toggles = toggles.filter((toggle) => compareMoments(toggle, this.moment) <= 0);
    if (extent === 'step') return;
    const moment = { step: this.steps, cycle: lengthOf(round.turns) - 1 };
    while (this.approach({ moment, toggles }));
  }

  /** Makes one move toward `goal`, which must share this run's past. Returns false once there is none to make. */
  approach(goal: Progress): boolean {
    const { moment } = this;
    const toggle = goal.toggles[this.toggles.length];
    const next = toggle && compareMoments(toggle, goal.moment) <= 0 ? toggle : goal.moment;
    if (compareMoments(moment, next) < 0) {
      if (this.hasExited) return false;
      this.advance(moment.step < next.step ? 'step' : 'cycle');
    } else if (next === toggle) {
      this.toggle(toggle.pin);
    } else {
      return false;
    }
    return true;
  }

  private noteWrites(turns: readonly Turn[]): void {
    for (const { cycles } of turns) {
      for (const { kind, address } of cycles) {
        if (kind !== 'write' || this.suspects.size === MAX_SUSPECTS) continue;
        if (differAt(this.lanes, address)) this.suspects.add(address);
      }
    }
  }
}
