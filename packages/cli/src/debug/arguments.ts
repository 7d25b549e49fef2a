import { Cpu65Error } from '@cpu65/core';
import type { Debugger } from '@cpu65/tools';

/** What follows a command's name. Words are expressions with no spaces, except for a last one that takes the rest. */
export class Arguments {
  constructor(
    private text: string,
    private readonly debug: Debugger,
    private readonly usage: string,
  ) {}

  get isEmpty(): boolean {
    return this.text === '';
  }

  /** Takes `if CONDITION` off the end. */
  condition(): string | undefined {
    const match = /(?:^|\s)if\b/i.exec(this.text);
    if (!match) return undefined;
    const condition = this.text.slice(match.index + match[0].length).trim();
    this.text = this.text.slice(0, match.index).trim();
    return condition || this.fail();
  }

  word(): string {
    const [word] = /^(?:' '|[^\s,=]|==)+/.exec(this.text) ?? this.fail();
    this.text = this.text.slice(word.length).replace(/^\s*[,=]?\s*/, '');
    return word;
  }

  /** The meaning of the next word, if it is one of `choices`. */
  choice<T>(choices: Readonly<Record<string, T>>): T | undefined {
    const next = this.text.split(/\s/, 1)[0]!.toLowerCase();
    if (!Object.hasOwn(choices, next)) return undefined;
    this.word();
    return choices[next];
  }

  value(): number {
    return this.debug.evaluate(this.word());
  }

  /** All that is left, as one expression. */
  lastValue(): number {
    const expression = this.text || this.fail();
    this.text = '';
    return this.debug.evaluate(expression);
  }

  /** A count as the last argument. */
  count(usual: number, most = Number.MAX_SAFE_INTEGER): number {
    const count = this.isEmpty ? usual : this.lastValue();
    if (count < 1) throw new Cpu65Error(`the count must be 1 or more, not ${count}`);
    if (count > most) throw new Cpu65Error(`the count may be ${most} at most`);
    return count;
  }

  end(): void {
    if (!this.isEmpty) this.fail();
  }

  fail(): never {
    throw new Cpu65Error(`usage: ${this.usage}`);
  }
}
