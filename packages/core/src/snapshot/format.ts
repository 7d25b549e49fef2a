/** A CPU's whole state as plain JSON data. */
export interface Snapshot {
  version: number;
  variant: string;
}
