/** A subroutine or interrupt handler that has been entered and has not returned. */
export interface CallFrame {
  readonly kind: 'call' | 'interrupt';
  /** The address of the calling or interrupted instruction. */
  readonly from: number;
  /** The address that was entered. */
  readonly to: number;
  /** S before the return address was pushed, and so after a proper return. */
  readonly s: number;
  /** Set where the call was not seen, but found by reading the stack, which can mislead. */
  readonly inferred?: true;
}

/** Code that never returns, such as a run of BRK, must not fill memory with frames. */
const MAX_REMEMBERED = 1024;

/** The open calls. It never changes, so a checkpoint keeps one for nothing. */
export class CallStack {
  static readonly empty = new CallStack(0, undefined, undefined);

  private constructor(
    readonly depth: number,
    private readonly top: CallFrame | undefined,
    private readonly below: CallStack | undefined,
  ) {}

  entered(frame: CallFrame): CallStack {
    const depth = this.depth + 1;
    const below = depth % MAX_REMEMBERED === 0 ? new CallStack(this.depth, undefined, undefined) : this;
    return new CallStack(depth, frame, below);
  }

  /**
   * The calls still open after a return instruction has left the stack pointer at `s`. Counting returns would not
   * do: programs push an address and RTS to jump, and pull one to return two levels at once.
   */
  returnedTo(s: number): CallStack {
    return CallStack.unwound(this, s);
  }

  /** Innermost first. */
  get frames(): CallFrame[] {
    return CallStack.framesOf(this);
  }

  private static unwound(stack: CallStack, s: number): CallStack {
    while (stack.top && stack.top.s < s) stack = stack.below!;
    return stack.top?.s === s ? stack.below! : stack;
  }

  private static framesOf(stack: CallStack): CallFrame[] {
    const frames: CallFrame[] = [];
    for (; stack.top; stack = stack.below!) frames.push(stack.top);
    return frames;
  }
}
