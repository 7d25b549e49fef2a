import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { inSite } from '../src/paths.js';

export const build = (out: string, ...args: string[]) =>
  spawnSync(process.execPath, [inSite('dist', 'build-site.js'), '--out', out, ...args], { encoding: 'utf8' });

/** Gives a suite a browser. Each page that it opens is a new reader's, who has chosen nothing yet. */
export function useBrowser(executablePath: string, out: string) {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath })), 120_000);
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser.close());

  const urlOf = (path: string) => new URL(path, pathToFileURL(join(out, 'index.html'))).href;
  async function open(path: string, options: BrowserContextOptions = {}) {
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
    await page.goto(urlOf(path));
    await page.waitForSelector('.col-content');
    return page;
  }
  return { open, urlOf };
}
