import type { Bus } from '../bus.js';
import type { Cpu, CpuStatus, RegisterValues } from '../cpu.js';
import { Cpu65Error } from '../errors.js';
import type { Snapshot } from '../snapshot/format.js';
import { loadSnapshot } from '../snapshot/load.js';
import { saveSnapshot, statusOf } from '../snapshot/save.js';
import { Sequence, type Engine } from './engine.js';
import { Activity, CLOCK_LIMIT, IRQ_DEVICES, State } from './state.js';
import { abandon, relax, superviseCycle, superviseRun } from './supervisor.js';

// V8 folds a module's own constants into `step` and `tick`, but loads and checks imported ones every time.
const { AT_REST, ON_BUS, IN_HOOK, BROKEN } = Activity;

/** The part of a CPU that is the same for the whole family. */
export abstract class BaseCpu implements Cpu {
  /** @internal */
  declare protected readonly state: State;

  /** Touches no memory: call `reset`, or set `pc`, before running. */
  constructor(bus: Bus, engine: Engine) {
    if (typeof bus?.read !== 'function' || typeof bus.write !== 'function') {
      throw new Cpu65Error(`a ${engine.id} needs a bus: an object with read and write methods`);
    }
    this.state = new State(bus, engine);
  }

  abstract a: number;
  abstract x: number;
  abstract y: number;
  abstract s: number;
  abstract p: number;
  abstract getRegisters(): RegisterValues;

  get id(): string {
    return this.state.engine.id;
  }

  get pc(): number {
    return this.state.pc;
  }

  set pc(value: number) {
    this.state.pc = value & 0xffff;
  }

  get cycles(): number {
    return this.state.epoch + this.state.clock;
  }

  set cycles(value: number) {
    if (!Number.isSafeInteger(value) || value < 0) {
      throw new Cpu65Error(`cycles must be a whole number from 0 up, not ${value}`);
    }
    this.state.epoch = value - this.state.clock;
  }

  get status(): CpuStatus {
    return statusOf(this.state);
  }

  get betweenInstructions(): boolean {
    return this.state.position === 0 && this.state.activity === AT_REST;
  }

  get interruptPending(): boolean {
    return this.state.pending !== 0;
  }

  setRegisters(values: Partial<RegisterValues>): void {
    this.p = values.p ?? this.p;
    this.a = values.a ?? this.a;
    this.x = values.x ?? this.x;
    this.y = values.y ?? this.y;
    this.s = values.s ?? this.s;
    this.pc = values.pc ?? this.pc;
  }

  reset(): void {
    const s = this.state;
    if (s.activity === BROKEN) s.activity = AT_REST;
    this.begin('reset');
    try {
      abandon(s);
      // This is the reset that any earlier pulse asked for.
      s.reset.advance(s.clock);
      s.reset.edges = 0;
      s.reset.levels = (s.reset.levels & 1) * 0b111;
      s.engine.enter(s, Sequence.reset);
    } catch (error) {
      throw this.break(error);
    }
    this.end();
  }

  run(cycles: number): number {
    if (typeof cycles !== 'number' || Number.isNaN(cycles)) {
      throw new Cpu65Error(`run() needs a number of cycles, not ${String(cycles)}`);
    }
    return this.supervise('run', cycles);
  }

  step(): number {
    const s = this.state;
    const start = s.clock;
    // Each `| 0` keeps the result in a plain register once V8 has inlined this.
    if (start >= s.limit || (s.activity | s.position) !== 0) return this.supervise('step', 1) | 0;
    s.activity = ON_BUS;
    try {
      s.step(s);
    } catch (error) {
      throw this.break(error);
    }
    s.activity = AT_REST;
    return (s.clock - start) | 0;
  }

  tick(): void {
    const s = this.state;
    if (s.clock >= s.limit || s.activity !== AT_REST) return this.superviseTick();
    s.activity = ON_BUS;
    try {
      s.tick(s);
    } catch (error) {
      throw this.break(error);
    }
    s.activity = AT_REST;
  }

  stop(): void {
    this.state.stopRequested = true;
    this.state.limit = 0;
  }

  setIrq(asserted: boolean, device = 0): void {
    if (device >>> 0 !== device || device >= IRQ_DEVICES) {
      throw new Cpu65Error(`an IRQ device is numbered from 0 to ${IRQ_DEVICES - 1}, not ${device}`);
    }
    const s = this.state;
    const devices = asserted ? s.irqDevices | (1 << device) : s.irqDevices & ~(1 << device);
    if (devices === s.irqDevices) return;
    s.irqDevices = devices;
    s.irq.set(devices !== 0, s.pinCycle);
    s.updateUrgency();
  }

  setNmi(asserted: boolean): void {
    const s = this.state;
    if (s.nmi.set(asserted, s.pinCycle)) s.updateUrgency();
  }

  setReset(asserted: boolean): void {
    const s = this.state;
    if (s.reset.set(asserted, s.pinCycle)) s.limit = 0;
  }

  setRdy(asserted: boolean): void {
    this.state.rdy = Boolean(asserted);
    if (asserted) this.state.limit = 0;
  }

  snapshot(): Snapshot {
    this.requireRest('snapshot');
    return saveSnapshot(this.state, this.getRegisters());
  }

  restore(snapshot: Snapshot): void {
    if (this.state.activity !== BROKEN) this.requireRest('restore');
    loadSnapshot(this.state, snapshot, 'pbr' in this);
  }

  private supervise(method: string, cycles: number): number {
    this.begin(method);
    let ran: number;
    try {
      ran = superviseRun(this.state, cycles);
    } catch (error) {
      throw this.break(error);
    }
    this.end();
    return ran;
  }

  private superviseTick(): void {
    this.begin('tick');
    try {
      superviseCycle(this.state);
    } catch (error) {
      throw this.break(error);
    }
    this.end();
  }

  private begin(method: string): void {
    const s = this.state;
    this.requireRest(method);
    if (s.clock >= CLOCK_LIMIT) s.windBack();
    s.engine.residence.admit(s);
    s.activity = ON_BUS;
  }

  private end(): void {
    this.state.activity = AT_REST;
    relax(this.state);
  }

  private break(error: unknown): unknown {
    this.state.activity = BROKEN;
    this.state.stalled = 0;
    return error;
  }

  private requireRest(method: string): void {
    const { activity } = this.state;
    if (activity === AT_REST) return;
    throw new Cpu65Error(
      activity === BROKEN
        ? `cannot ${method}(): a bus call or hook threw in mid-instruction; call reset() or restore() first`
        : `cannot ${method}() from inside ${activity === IN_HOOK ? 'a hook' : 'a bus call'} of the same CPU; call stop(), and do it when the CPU returns`,
    );
  }
}
