/** `waiting` follows WAI, `stopped` follows STP and `jammed` follows an NMOS JAM opcode. */
export type CpuStatus = 'running' | 'waiting' | 'stopped' | 'jammed';

/** The registers as plain numbers. The last four exist on the 65816 only. */
export interface RegisterValues {
  a: number;
  x: number;
  y: number;
  s: number;
  pc: number;
  p: number;
  d?: number;
  dbr?: number;
  pbr?: number;
  e?: number;
}
