// Everything that is not a plain run of instructions: interrupt entry, halts, and the pins that only the cycle
// engine can follow. The engines hand over by finding `limit` at 0.
import { partsOf, positionOf, Sequence } from './engine.js';
import { STRETCH_BITS } from './residence.js';
import { CLOCK_LIMIT, copyRegisters, type State } from './state.js';

/** The most cycles in one call of the engine, whose optimised code takes over only at a call: see `LOOP_DEPTH`. */
const SLICE = 1000;

/** Only the errors of Safari's and Bun's JavaScript engine have a `line`. */
const IS_JAVASCRIPT_CORE = 'line' in new Error();

/**
 * Short runs are made of steps, or V8 would think the bus calls in the engine's loop too rare to inline.
 * JavaScriptCore inlines nothing into a function that large, so there steps are always faster.
 */
const LONGEST_STEPPED_RUN = IS_JAVASCRIPT_CORE ? Infinity : 11;

/** Whether RDY, RESET, SO or ABORT needs attention on every cycle. */
function pinsAreActive(s: State): boolean {
  return s.rdy || (s.reset.levels | s.reset.edges | s.so.edges | s.abort.edges) !== 0;
}

/** Lets `step` and `tick` run unsupervised until the end of this stretch, if nothing unusual is going on. */
export function relax(s: State): void {
  const isUnusual = s.pending !== 0 || s.halt !== 0 || pinsAreActive(s);
  const endOfStretch = ((s.clock >> STRETCH_BITS) + 1) << STRETCH_BITS;
  s.limit = isUnusual || s.clock >= CLOCK_LIMIT ? 0 : endOfStretch;
}

/** Between instructions: the sequence that comes before the next opcode, or 0. */
function takeSequence(s: State): number {
  if (s.halt !== 0) return s.halt;
  let sequence = s.pending;
  if (sequence === 0) return 0;
  // ABORT outranks the others. A displaced NMI is still latched, and a displaced IRQ is a level.
  if (s.abort.edges !== 0 && s.abort.takeEdge(s.clock, 0)) sequence = Math.max(sequence, Sequence.abort);
  s.pending = 0;
  s.updateUrgency();
  return sequence;
}

/** Drops whatever the CPU was doing, as a reset does. */
export function abandon(s: State): void {
  s.position = 0;
  s.halt = 0;
  s.pending = 0;
  s.abort.edges = 0;
  s.nmi.edges = 0;
  s.updateUrgency();
}

function beginSequence(s: State, sequence: number): void {
  s.position = positionOf(s.widths, sequence, 0);
  s.address = s.pointer = s.data = 0;
}

/** RESET acts two cycles late, and a pulse too short for any cycle to see still counts as one. */
function isHeldInReset({ reset, clock }: State): boolean {
  return reset.takeEdge(clock, 2) || reset.wasAsserted(clock, 2);
}

/** Runs one cycle under any conditions. Returns whether RDY kept it from completing. */
export function superviseCycle(s: State): boolean {
  const held = isHeldInReset(s);
  if (held) abandon(s);
  if (s.position === 0) {
    const sequence = held ? Sequence.held : takeSequence(s);
    if (sequence !== 0) beginSequence(s, sequence);
  }
  const position = s.position;
  const abortable = s.abort.edges !== 0 && partsOf(position).sequence < Sequence.irq;
  if (abortable) {
    if (position === 0) {
      s.startPc = s.pc;
      s.startKept = 0;
    }
    s.keepStart();
  }

  // A halted or held CPU has no cycle to repeat, and must go on watching its pins.
  const stalling = s.rdy && !held && s.halt === 0;
  s.stalled = stalling ? 1 : 0;
  s.tick(s);
  s.stalled = 0;
  const stalled = stalling && s.position === position;

  if (held) s.accept(Sequence.reset);
  if (s.so.edges !== 0 && s.so.takeEdge(s.clock, 1)) s.overflow = 1;
  if (abortable && !stalled && s.position === 0 && s.abort.takeEdge(s.clock, 1)) {
    copyRegisters(s.atStart, s);
    s.accept(Sequence.abort);
  }
  return stalled;
}

/**
 * Runs one step under any conditions, then goes on until `end` for as long as nothing changes.
 *
 * @param end - A value of `clock`.
 */
function superviseSteps(s: State, end: number, inSteps: boolean): void {
  const { engine } = s;
  if (s.position !== 0 || pinsAreActive(s)) {
    while (!superviseCycle(s) && s.position !== 0);
    return;
  }
  const sequence = takeSequence(s);
  s.limit = end;
  if (sequence !== 0) {
    do engine.enter(s, sequence);
    while (s.halt !== 0 && s.clock < s.limit);
  } else if (inSteps) {
    do s.step(s);
    while (s.clock < s.limit);
  } else {
    engine.residence.admit(s);
    engine.run(s);
  }
}

/** Runs steps until `cycles` have passed or the host asks to stop, and returns the cycles run. */
export function superviseRun(s: State, cycles: number): number {
  let ran = 0;
  s.stopRequested = false;
  while (ran < cycles && !s.stopRequested) {
    if (s.clock >= CLOCK_LIMIT) s.windBack();
    const start = s.clock;
    superviseSteps(s, (start + Math.ceil(Math.min(cycles - ran, SLICE))) | 0, cycles <= LONGEST_STEPPED_RUN);
    ran += s.clock - start;
  }
  return ran;
}
