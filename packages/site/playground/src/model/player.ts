/** Short enough that keys and clicks are answered within a frame. */
const SLICE_MILLISECONDS = 12;
const REPORT_MILLISECONDS = 100;
/** On a slow device, reports are spaced out so that playing gets this many times as long as they take. */
const PLAY_TO_REPORT_RATIO = 8;

/** Repeats a move for as long as it returns true, in slices between which the page has its turn. */
export class Player {
  private move: (() => boolean) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private reportDue = 0;

  /** @param report - Called now and then while playing, and when it ends. */
  constructor(private readonly report: () => void) {}

  get isPlaying(): boolean {
    return this.move !== undefined;
  }

  play(move: () => boolean): void {
    this.stop();
    this.move = move;
    this.reportDue = 0;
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
      if (!goesOn || deadline > this.reportDue) this.reportNow();
    }
  }

  private reportNow(): void {
    const start = performance.now();
    this.report();
    const end = performance.now();
    this.reportDue = end + Math.max(REPORT_MILLISECONDS, (end - start) * PLAY_TO_REPORT_RATIO);
  }
}
