/** Turns Ctrl-C into an abort signal, until it is closed. */
export class CtrlC {
  private readonly controller = new AbortController();
  private readonly listener = (): void => this.controller.abort();
  readonly signal: AbortSignal = this.controller.signal;

  constructor() {
    process.on('SIGINT', this.listener);
  }

  /** No listener can run during a blocking call, so for that time Ctrl-C ends the process as it usually would. */
  fatalDuring<T>(blockingCall: () => T): T {
    this.close();
    try {
      return blockingCall();
    } finally {
      process.on('SIGINT', this.listener);
    }
  }

  close(): void {
    process.off('SIGINT', this.listener);
  }
}
