/** Short enough that keys and clicks are answered within a frame. */
const SLICE_MILLISECONDS = 12;
const REPORT_MILLISECONDS = 100;

/** Repeats a move for as long as it returns true, in slices between which the page has its turn. */
export class Player {
  private move: (() => boolean) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private reportedAt = 0;

  /** @param report - Called now and then while playing, and when it ends. */
  constructor(private readonly report: () => void) {}

  get isPlaying(): boolean {
    return this.move !== undefined;
  }

  play(move: () => boolean): void {
    this.stop();
    this.move = move;
    this.reportedAt = -Infinity;
    this.slice(move);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.move = undefined;
  }

  private slice(move: () => boolean): void {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    let goesOn = false;
    try {
      let hasMoved;
      do hasMoved = move();
      while (hasMoved && performance.now() < deadline);
      goesOn = hasMoved;
    } finally {
      if (goesOn) this.timer = setTimeout(() => this.slice(move));
      else this.stop();
      if (!goesOn || deadline - this.reportedAt > REPORT_MILLISECONDS) {
        this.report();
        this.reportedAt = performance.now();
      }
    }
  }
}
