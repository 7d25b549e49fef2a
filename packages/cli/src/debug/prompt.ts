import { fstatSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { isatty } from 'node:tty';
import { Cpu65Error } from '@cpu65/core';
import { decodeText, printable } from '@cpu65/tools';
import { errorColors, print, printError, STDIN } from '../output.js';
import { debugCommands, execute } from './commands.js';
import type { Session } from './session.js';

const PROMPT = '(cpu65) ';

/** Takes commands from standard input until `quit` or its end. */
export async function converse(session: Session): Promise<void> {
  session.report({ reason: 'done' });
  await (isatty(STDIN) ? atTerminal(session) : fromScript(session));
}

async function atTerminal(session: Session): Promise<void> {
  // With standard output sent to a file, the prompt still has to be seen.
  const output = process.stdout.isTTY ? process.stdout : process.stderr;
  const terminal = createInterface({
    input: process.stdin,
    output,
    prompt: PROMPT,
    historySize: 500,
    completer: (line: string) => complete(line, session),
  });
  let isOpen = true;
  terminal.on('close', () => (isOpen = false));
  const onCtrlC = (): void => {
    if (session.isRunning) return session.interrupt();
    terminal.write(null, { ctrl: true, name: 'e' });
    terminal.write(null, { ctrl: true, name: 'u' });
  };
  // A key while the terminal is raw; a signal where it is too dumb for that, or has been let go.
  terminal.on('SIGINT', onCtrlC);
  process.on('SIGINT', onCtrlC);

  // Lines that are pasted or typed ahead arrive before their turn, and are shown again when it comes.
  let waitingLines = 0;
  terminal.on('line', () => waitingLines++);
  let cameEarly = false;
  print('"help" lists the commands.\n');
  terminal.prompt();
  try {
    for await (const typed of terminal) {
      const line = typed.trim();
      if (terminal.line !== '') output.write('\n');
      if (cameEarly) output.write(`${PROMPT}${printable(typed)}\n`);
      await attempt(line, session, '');
      if (session.hasQuit) return;
      cameEarly = --waitingLines > 0;
      if (isOpen && !cameEarly) terminal.prompt(true);
    }
    print('\n');
  } finally {
    process.off('SIGINT', onCtrlC);
    terminal.close();
  }
}

/** Each command is echoed, so that the output reads like a sitting at the terminal. */
async function fromScript(session: Session): Promise<void> {
  let number = 0;
  for await (const text of scriptLines()) {
    const line = text.trim();
    number++;
    if (line === '') continue;
    print(`${PROMPT}${printable(line)}\n`);
    if (!(await attempt(line, session, `cpu65: line ${number}: `))) process.exitCode = 1;
    if (session.hasQuit) return;
  }
}

async function* scriptLines(): AsyncGenerator<string> {
  if (fstatSync(STDIN).isFile()) return yield* decodeText(readFileSync(STDIN), 'standard input').split('\n');
  // A program at the other end of a pipe waits for each answer, so lines are taken as they come.
  const pipe = createInterface({ input: process.stdin, crlfDelay: Infinity });
  try {
    for await (const line of pipe) yield decodeText(Buffer.from(line), 'standard input');
  } finally {
    process.stdin.destroy();
  }
}

/** Carries out a line, or says why not. A mistake must not end the sitting. */
async function attempt(line: string, session: Session, errorPrefix: string): Promise<boolean> {
  if (/^[#;]/.test(line)) return true;
  try {
    await execute(line, session);
    return true;
  } catch (error) {
    if (!(error instanceof Cpu65Error)) throw error;
    printError(`${errorColors.red(errorPrefix + printable(error.message))}\n`);
    return false;
  }
}

/** Command names for the first word, and symbols after it. */
function complete(line: string, { debug }: Session): [string[], string] {
  const isFirstWord = !/\S\s/.test(line);
  const word = isFirstWord ? line.trimStart() : line.split(/[^\w@.]/).at(-1)!;
  const names = isFirstWord
    ? debugCommands.map(({ names: [name] }) => name)
    : [...debug.symbols].map(({ name }) => printable(name));
  return [[...new Set(names)].filter((name) => name.startsWith(word)), word];
}
