import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { flat, iigs, nes, snes } from '@cpu65/machines';
import { ricoh2A03 } from '@cpu65/nmos6502/definition';
import { assemble, Debugger } from '@cpu65/tools';
import { wdc65816 } from '@cpu65/w65816/definition';
import { describe, expect, it, vi } from 'vitest';
import { describeWithProgram } from '../../../test-support/needs.js';
import { bin, cpu65, repository, scratchFolder } from './cli.js';

const scratch = scratchFolder();
const multiply = 'examples/multiply.s';
const endless = scratch('endless.s', 'loop: inx\njmp loop');

/** What each command printed. */
function debug(args: string[], commands: string[]) {
  const { stdout, ...rest } = cpu65(['debug', ...args], { input: commands.join('\n') });
  return { ...rest, stdout, answers: stdout.split(/^\(cpu65\) .*\n/m).slice(1) };
}

function expectAnswers(args: string[], dialogue: [command: string, answer: RegExp][]) {
  const { answers, stderr, status } = debug(
    args,
    dialogue.map(([command]) => command),
  );
  expect([stderr, status]).toEqual(['', 0]);
  expect(answers).toEqual(dialogue.map(([, answer]) => expect.stringMatching(answer)));
}

describe('cpu65 debug, from a pipe', () => {
  it('stops, steps, shows and changes', () => {
    expectAnswers(
      [multiply],
      [
        ['break @shift if y == 7', /^Breakpoint 1 set at \$041B \(@shift\) if y == 7\n$/],
        ['continue', /^Breakpoint 1 at .*\n.* Y:07 .*\n> 041B {2}06 11 +ASL addend/],
        ['backtrace', /called from \$0404 \(start\+4\)/],
        ['watch factor..addend write dummy', /^Watchpoint 2 set on dummy writes at \$0010/],
        ['c', /^Watchpoint 2: dummy write of \$1A to \$0011 \(addend\) by \$041B/],
        ['reverse', /^Breakpoint 1 at/],
        ['delete all', /^$/],
        [
          'cycle 2',
          /^ +61 041B read {2}06 sync\n +62 041C read {2}11 program\n.*\n.*ASL addend.*in progress/,
        ],
        ['back-cycle', /CYC:62\n/],
        ['step out', /A:8F .*\n> 0407/],
        ['back 2', /\n> 041E {2}D0 F4/],
        ['until done', /\n> 0409/],
        ['profile', /171 +9\d\.\d% +\$040C +multiply\n +13 .* start\n$/],
        ['poke $20 1, 2 product', /^0020 {2}01 02 12 /],
        ['memory product 1', /^0012 {2}8F +\.\n$/],
        ['print word[$20] + 1', /^\$202 = 514\n$/],
        ['set pc = start + 4', /^PC:0404/],
        ['next', /\n> 0407/],
        ['disassemble done 2', /^done:\n0409 .*\nmultiply:\n040C .*\n$/],
        ['bus 1', /^ +\d+ 0406 read {2}04 data dummy\n$/],
        ['nmi on', /asserted/],
        ['step', /an interrupt comes first/],
        ['cycle', /sync dummy\n[^]*entering an interrupt/],
      ],
    );
  });

  it('reports each mistake with its line, goes on, and fails at the end', () => {
    const mistakes = [
      'jump',
      'step 0',
      'next 2',
      'break nowhere',
      'watch',
      'memory $10000',
      'poke 0 256',
      'irq',
      'screen',
      '\x1b[2J',
    ];
    const { stdout, stderr, status, answers } = debug(
      [multiply],
      [...mistakes, '# a note', 'print 7', 'quit', 'print 8'],
    );
    expect(
      stderr
        .trimEnd()
        .split('\n')
        .map((line) => line.split(':', 2)[1]),
    ).toEqual(mistakes.map((_, i) => ` line ${i + 1}`));
    expect([status, answers.slice(-2)]).toEqual([1, ['$07 = 7\n', '']]);
    expect(stdout + stderr).not.toContain('\x1b');
  });

  it('gives control back at --max-cycles', () => {
    expectAnswers(
      [endless, '--max-cycles', '250000'],
      [['continue', /^Reached the cycle limit.\n.*CYC:250007\n/]],
    );
  });

  it('answers each line as it comes, and quits with the pipe still open', async () => {
    const child = spawn(process.execPath, [bin, 'debug', endless]);
    let output = '';
    child.stdout.on('data', (data) => (output += data));
    child.stdin.write('p 6*7\n');
    await vi.waitFor(() => expect(output).toContain('= 42'), { timeout: 60_000 });
    child.stdin.write('q\n');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });
});

describeWithProgram('cl65', 'cpu65 debug on a C program', (cl65) => {
  it('goes back over input and output without repeating either', () => {
    const source =
      '#include <stdio.h>\nint main(void) { int c, n = 0; while ((c = getchar()) != EOF) { putchar(c - 32); n++; } return n; }\n';
    execFileSync(cl65, [
      '-t',
      'sim6502',
      '-Ln',
      scratch('up.lbl'),
      '-o',
      scratch('up.sim'),
      scratch('up.c', source),
    ]);
    const args = [scratch('up.sim'), '--symbols', scratch('up.lbl'), '--input', scratch('input', 'quiz;')];
    expectAnswers(args, [
      ['continue', /^QUIZ\\x1B\nThe program has exited with status 5/],
      ['back 1000000', /^This is as far back/],
      ['continue', /^The program has exited with status 5/],
      ['profile', /_main/],
    ]);
  });
});

describe('going back on each machine', () => {
  const example = (name: string) => readFileSync(`${repository}/examples/${name}.s`, 'utf8');

  it.each([
    { type: flat, variant: wdc65816, source: example('pi') },
    { type: snes, variant: wdc65816, source: example('snes-hello') },
    { type: iigs, variant: wdc65816, source: example('iigs-hello') },
    { type: nes, variant: ricoh2A03, source: example('multiply').replace('$0400', '$C000') },
  ])('$type.id undoes a patch to the program, and runs again the same', ({ type, variant, source }) => {
    const program = assemble(source, variant);
    const session = new Debugger((wiring) => type.create({ variant, program, ...wiring }));
    const { machine, address } = session;
    const state = () => [
      machine.cpu.getRegisters(),
      { ...machine.beam },
      machine.screenText?.(),
      session.recentCycles(1024),
      machine.peek(address),
    ];
    const start = state();
    session.run(150_000);
    const end = state();
    session.poke(address, [0xdb]);
    session.stepBack(1e9);
    expect(state()).toEqual(start);
    session.run(150_000);
    expect(state()).toEqual(end);
  });
});

describeWithProgram('tmux', 'cpu65 debug at a terminal', (program) => {
  it('completes names, repeats a step on Enter and stops on Ctrl-C', async () => {
    const tmux = (...args: string[]) =>
      execFileSync(program, ['-S', scratch('tmux'), ...args], { encoding: 'utf8' });
    const shows = (pattern: RegExp) =>
      vi.waitFor(() => expect(tmux('capture-pane', '-p')).toMatch(pattern), {
        timeout: 30_000,
        interval: 100,
      });
    tmux('new-session', '-d', '-x', '100', '-y', '40', process.execPath, bin, 'debug', endless);
    try {
      await shows(/\(cpu65\)/);
      tmux('send-keys', 'step', 'Enter', 'Enter');
      await shows(/CYC:12/);
      tmux('send-keys', 'conti');
      await shows(/conti/);
      tmux('send-keys', 'Tab');
      await shows(/continue/);
      tmux('send-keys', 'Enter');
      await vi.waitFor(
        () => (tmux('send-keys', 'C-c'), expect(tmux('capture-pane', '-p')).toMatch(/Interrupted/)),
        { timeout: 30_000, interval: 200 },
      );
      tmux('send-keys', 'print 6*7', 'Enter');
      await shows(/= 42/);
    } finally {
      tmux('kill-session');
    }
  });
});
