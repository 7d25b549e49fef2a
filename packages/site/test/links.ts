import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const attributes = (text: string, names: string) =>
  [...text.matchAll(new RegExp(`<[a-z][^<>]*?\\s(?:${names})="([^"]*)"`, 'g'))].map(([, value]) => value!);

/** Follows every local link of every page in a folder, and lists those with no file or no anchor at the other end. */
export function checkLinks(folder: string) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const pages = new Map(
    files
      .filter((file) => file.endsWith('.html'))
      .map((file) => [join(folder, file), readFileSync(join(folder, file), 'utf8')]),
  );
  const anchors = new Map([...pages].map(([path, text]) => [path, new Set(attributes(text, 'id'))]));

  const links = [...pages].flatMap(([page, text]) =>
    attributes(text, 'href|src')
      .map((href) => ({ page, href, url: new URL(href.replaceAll('&amp;', '&'), pathToFileURL(page)) }))
      .filter(({ url }) => url.protocol === 'file:'),
  );
  const broken = links.filter(({ url }) => {
    const target = fileURLToPath(url);
    if (!target.startsWith(folder) || !existsSync(target) || !statSync(target).isFile()) return true;
    // The playground keeps its state after the #.
    if (url.hash === '' || target === join(folder, 'playground', 'index.html')) return false;
    return anchors.get(target)?.has(decodeURIComponent(url.hash.slice(1))) === false;
  });
  return {
    checked: links.length,
    broken: broken.map(({ page, href }) => `${page.slice(folder.length)}: ${href}`),
  };
}
