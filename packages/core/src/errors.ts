/** Bad input or misuse. The message names the cause and the place, and is fit to show to a user. */
export class Cpu65Error extends Error {
  override name = 'Cpu65Error';
}

/** A snapshot that is damaged, from another variant or from a newer format. */
export class SnapshotError extends Cpu65Error {
  override name = 'SnapshotError';
}
