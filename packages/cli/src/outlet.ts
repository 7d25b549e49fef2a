import { fileError } from './files.js';
import { isClosedPipe, STDERR, writeFully } from './output.js';

/** A standard stream that carries a running program's output or trace. Losing it does not end the run at once. */
export class Outlet {
  /** `closed`: its reader has gone. `failed`: it is standard error, so the failure cannot be reported. */
  state: 'open' | 'closed' | 'failed' = 'open';

  constructor(readonly descriptor: number) {}

  write(data: string | Uint8Array): void {
    if (this.state !== 'open') return;
    try {
      writeFully(this.descriptor, data);
    } catch (error) {
      this.state = isClosedPipe(error) ? 'closed' : 'failed';
      if (this.state === 'failed' && this.descriptor !== STDERR) throw fileError('standard output', error);
    }
  }
}
