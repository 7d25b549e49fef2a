/**
 * Whose rules size an operand. Source that ca65 could have written gets ca65's bytes. Source in another assembler's
 * spelling gets that kind of assembler's rules, under which `$0012` is absolute and REP widens what follows.
 */
export class Dialect {
  /** Whether anything so far shows that the source was not written for ca65. */
  looksForeign = false;

  constructor(readonly isForeign: boolean) {}

  noteForeign(): void {
    this.looksForeign = true;
  }
}
