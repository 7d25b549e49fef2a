// Builds the site once, with the example plug-in, and then uses it as a reader would.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeInstruction, listInstructions } from '@cpu65/tools/reference';
import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeWithProgram } from '../../../test-support/needs.js';
import { inRepository, inSite } from '../src/paths.js';
import { checkLinks } from './links.js';

const scratch = mkdtempSync(join(tmpdir(), 'cpu65-site-'));
const out = join(scratch, 'site');
const read = (path: string) => readFileSync(join(out, path), 'utf8');
const build = (...args: string[]) =>
  spawnSync(process.execPath, [inSite('dist', 'build-site.js'), '--out', out, ...args], { encoding: 'utf8' });

beforeAll(() => {
  const { status, stdout, stderr } = build('--plugin', 'examples/early-6502.js');
  expect(status, stdout + stderr).toBe(0);
}, 600_000);
afterAll(() => rmSync(scratch, { recursive: true }));

describe('the built site', () => {
  it('has no broken link', () => {
    const { checked, broken } = checkLinks(out);
    expect(broken).toEqual([]);
    expect(checked).toBeGreaterThan(10_000);
  });

  it('would be caught with one', () => {
    const folder = join(scratch, 'broken');
    mkdirSync(folder);
    const links = ['#here', '#there', 'a.html#here', 'b.html', '../site/index.html'];
    writeFileSync(join(folder, 'a.html'), `<p id="here">${links.map((to) => `<a href="${to}">`).join('')}`);
    expect(checkLinks(folder).broken).toEqual([
      '/a.html: #there',
      '/a.html: b.html',
      '/a.html: ../site/index.html',
    ]);
  });

  it('has every guide, package and mnemonic', () => {
    for (const file of readdirSync(inRepository('docs')).filter((name) => name.endsWith('.md'))) {
      expect(read('guides/index.html')).toContain(`href="${file.replace('.md', '.html')}"`);
    }
    for (const name of readdirSync(inRepository('packages')).filter((name) => name !== 'site')) {
      expect(read(`modules/_cpu65_${name}.html`)).toContain(`@cpu65/${name}`);
    }
    for (const { mnemonic } of listInstructions()) {
      expect(read(`reference/${mnemonic.toLowerCase()}.html`)).toContain('Open in the playground');
    }
  });

  it('finds the famous differences', () => {
    const page = read('reference/differences-6502-wdc65c02.html');
    for (const opcode of [
      'adc.html#opcode-69',
      'jmp.html#opcode-6c',
      'asl.html#opcode-1e',
      'brk.html#opcode-00',
    ]) {
      expect(page).toContain(opcode);
    }
  });

  it("covers a plug-in's variant", () => {
    expect(read('reference/ror.html')).toContain('On early6502: Shift left, keeping carry');
    expect(read('reference/matrix-early6502.html')).toContain('$6A ROR A, undocumented');
    expect(read('reference/differences-6502-early6502.html')).toContain('5 of the 256 opcodes differ');
    expect(JSON.parse(read('reference/opcodes.json')).variants.at(-1).id).toBe('early6502');
  });

  it('is not built over other files', () => {
    expect(build('--out', scratch)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('not an earlier build'),
    });
    expect(readdirSync(scratch)).toContain('site');
  });

  it('is not built with a missing plug-in', () => {
    expect(build('--plugin', 'absent.js')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^docs: .*absent\.js.*\n$/),
    });
  });
});

describeWithProgram('chromium', 'the site in a browser', (executablePath) => {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath })), 120_000);
  afterAll(() => browser.close());

  async function open(path: string, width = 1400) {
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    await page.goto(pathToFileURL(join(out, path)).href);
    return page;
  }

  it('finds a mnemonic first, though the API and other titles have the same word', async () => {
    const page = await open('index.html');
    await page.click('#tsd-search-trigger');
    const firstFor = async (query: string) => {
      await page.fill('#tsd-search-input', query);
      const [first] = await page.locator('#tsd-search-results a').all();
      return first?.getAttribute('href');
    };
    // The index loads after the page does, and a search starts only once typing has paused.
    for (const [query, slug = query] of [
      ['adc'],
      ['AND', 'and'],
      ['bit'],
      ['xce'],
      ['rmb3'],
      ['isb', 'isc'],
    ]) {
      await expect
        .poll(() => firstFor(query!), { timeout: 30_000, interval: 400 })
        .toBe(`./reference/${slug}.html`);
    }
  });

  it("goes from a matrix's cell to that opcode's cycles", async () => {
    const page = await open('reference/matrix-65816.html');
    expect(await page.locator('.matrix a').count()).toBe(256);
    await page.click('.matrix tr:nth-child(9) td:nth-of-type(14) a');
    expect(await page.textContent(':target')).toBe('$7D ADC $nnnn,X');
  });

  it("links an instruction's example to the playground", async () => {
    const page = await open('reference/stz.html');
    const state = new URLSearchParams((await page.getAttribute('.run a', 'href'))!.split('#')[1]);
    expect(state.get('cpu')).toBe('wdc65c02,65816');
    expect(state.get('source')).toBe(describeInstruction('STZ')[0]!.meanings[0]!.example);
  });

  it.each(['adc', 'matrix-6502', 'addressing-modes', 'differences'])(
    'fits %s on a narrow screen',
    async (name) => {
      const page = await open(`reference/${name}.html`, 360);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(360);
    },
  );
});
