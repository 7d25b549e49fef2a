import { FileError } from '../file-error.js';

/** Source that does not assemble. Its own message and place are those of the first fault. */
export class AssemblyError extends FileError {
  override name = 'AssemblyError';

  /** @param errors - The faults, at most one a line and twenty in all, in the order of the source. */
  constructor(readonly errors: readonly FileError[]) {
    super(errors[0]!.reason, errors[0]);
  }
}

/** Past this many, the rest are most likely the same fault, or the file is not source at all. */
const MAX_ERRORS = 20;

/** Gathers faults, so that one run reports all the lines that need mending. */
export class ErrorLog {
  private readonly byLine = new Map<number | undefined, FileError>();

  /** Runs `action`, and keeps the fault that it throws. */
  attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (!this.byLine.has(error.line)) this.byLine.set(error.line, error);
      if (this.byLine.size === MAX_ERRORS) this.throwIfAny();
    }
  }

  has(line: number): boolean {
    return this.byLine.has(line);
  }

  throwIfAny(): void {
    if (this.byLine.size === 0) return;
    throw new AssemblyError([...this.byLine.values()].sort((first, second) => first.line! - second.line!));
  }
}
