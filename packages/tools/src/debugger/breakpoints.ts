import { Cpu65Error, Signal } from '@cpu65/core';
import { addressText } from '../address.js';
import type { BusCycle } from '../trace/bus-cycle.js';
import { compileExpression, type ExpressionScope } from './expression.js';

/** Stops the program before the instruction at an address. */
export interface Breakpoint {
  readonly kind: 'breakpoint';
  readonly id: number;
  /** With none, the condition is tested before every instruction. */
  readonly address: number | undefined;
  readonly condition: string | undefined;
}

/** Which accesses a watchpoint stops at. */
export interface WatchOptions {
  /** The last address of a range. */
  readonly to?: number;
  /** The default is `any`. */
  readonly access?: 'read' | 'write' | 'any';
  /**
   * Dummy accesses are reads that the CPU discards, write-backs of the old byte, and the 65816's internal cycles.
   * The default is `ignore`.
   */
  readonly dummies?: 'ignore' | 'include' | 'only';
  /** It may also use `address` and `value`, those of the access. */
  readonly condition?: string;
}

/** Stops the program after an access to an address. */
export interface Watchpoint extends Required<Omit<WatchOptions, 'condition'>> {
  readonly kind: 'watchpoint';
  readonly id: number;
  readonly address: number;
  readonly condition: string | undefined;
}

/** An access that a watchpoint caught. */
export interface WatchHit {
  readonly watchpoint: Watchpoint;
  readonly access: BusCycle;
  readonly dummy: boolean;
  /** The address of the instruction that made it. */
  readonly instruction: number;
}

interface Armed<T> {
  readonly point: T;
  readonly holds: () => boolean;
}

/** A debugger's breakpoints and watchpoints, which share one series of ids. */
export class Breakpoints {
  private breakpoints: Armed<Breakpoint>[] = [];
  private watchpoints: Armed<Watchpoint>[] = [];
  private lastId = 0;
  private access: BusCycle | undefined;

  constructor(private readonly scope: ExpressionScope) {}

  get all(): (Breakpoint | Watchpoint)[] {
    const armed = [...this.breakpoints, ...this.watchpoints];
    return armed.map(({ point }) => point).sort((first, second) => first.id - second.id);
  }

  addBreakpoint(address: number | undefined, condition: string | undefined): Breakpoint {
    if (address === undefined && condition === undefined) {
      throw new Cpu65Error('a breakpoint needs an address or a condition');
    }
    const holds = compileCondition(condition, this.scope);
    const point: Breakpoint = { kind: 'breakpoint', id: ++this.lastId, address, condition };
    this.breakpoints.push({ point, holds });
    return point;
  }

  addWatchpoint(address: number, options: WatchOptions): Watchpoint {
    const { to = address, access = 'any', dummies = 'ignore', condition } = options;
    if (to < address) throw new Cpu65Error(`the range ends at ${addressText(to)}, before it starts`);
    const variables = new Map([
      ['address', () => this.access!.address],
      ['value', () => this.access!.data ?? 0],
    ]);
    const holds = compileCondition(condition, { ...this.scope, variables });
    const point: Watchpoint = {
      kind: 'watchpoint',
      id: ++this.lastId,
      address,
      to,
      access,
      dummies,
      condition,
    };
    this.watchpoints.push({ point, holds });
    return point;
  }

  remove(id: number): void {
    if (!this.all.some((point) => point.id === id))
      throw new Cpu65Error(`there is no breakpoint or watchpoint ${id}`);
    this.breakpoints = this.breakpoints.filter(({ point }) => point.id !== id);
    this.watchpoints = this.watchpoints.filter(({ point }) => point.id !== id);
  }

  /** @param isRepeat - Whether a block move is only going on to its next byte, where just a condition can stop it. */
  breakpointAt(address: number, isRepeat: boolean): Breakpoint | undefined {
    for (const { point, holds } of this.breakpoints) {
      if ((point.address ?? address) !== address || (isRepeat && point.condition === undefined)) continue;
      if (holds()) return point;
    }
    return undefined;
  }

  /** Call it inside a bus call. */
  watchHit(
    kind: BusCycle['kind'],
    address: number,
    data: number | undefined,
    signals: number,
  ): Omit<WatchHit, 'instruction'> | undefined {
    for (const { point, holds } of this.watchpoints) {
      if (address < point.address || address > point.to || signals & Signal.Halted) continue;
      const dummy = kind === 'idle' || (signals & Signal.Dummy) !== 0;
      if (point.dummies === (dummy ? 'ignore' : 'only')) continue;
      if (point.access === (kind === 'write' ? 'read' : 'write')) continue;
      this.access = { cycle: this.scope.machine.cpu.cycles, kind, address, data, signals };
      if (holds()) return { watchpoint: point, access: this.access, dummy };
    }
    return undefined;
  }
}

function compileCondition(condition: string | undefined, scope: ExpressionScope): () => boolean {
  if (condition === undefined) return () => true;
  const evaluate = compileExpression(condition, scope);
  return () => {
    try {
      return evaluate() !== 0;
    } catch (error) {
      // A division by zero must not break off a bus call. Stopping shows the user where it happened.
      if (error instanceof Cpu65Error) return true;
      throw error;
    }
  };
}
