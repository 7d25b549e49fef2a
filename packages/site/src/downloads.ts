import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { code, plain, row, table } from './markup.js';
import { inRepository, inSite } from './paths.js';

interface Download {
  readonly packageName: string;
  readonly file: string;
  readonly source: string;
}

const FOLDER = 'downloads';

/** The single-file builds of every package that has them. */
function findDownloads(): Download[] {
  return readdirSync(inRepository('packages')).flatMap((packageName) => {
    const folder = inRepository('packages', packageName, 'dist');
    return (existsSync(folder) ? readdirSync(folder) : [])
      .filter((file) => /^standalone.*\.js$/.test(file))
      .map((file) => ({ packageName, file, source: join(folder, file) }));
  });
}

export function copyDownloads(out: string): void {
  for (const { packageName, file, source } of findDownloads())
    cpSync(source, join(out, FOLDER, packageName, file));
}

/** The page that offers them, which lies at the top of the site. */
export function downloadsMarkdown(): string {
  const downloads = findDownloads();
  const rows = downloads
    .filter(({ file }) => file === 'standalone.js')
    .map((module) => {
      const { packageName } = module;
      const manifest = readFileSync(inRepository('packages', packageName, 'package.json'), 'utf8');
      const { description } = JSON.parse(manifest) as { description: string };
      const scripts = downloads.filter((other) => other.packageName === packageName && other !== module);
      return row([
        `${code(packageName)}<br>${plain(description)}`,
        offer(module),
        scripts.map(offer).join(''),
      ]);
    });
  const text = readFileSync(inSite('assets', 'downloads.md'), 'utf8');
  return text.replace('<!-- files -->', () => table(['Package', 'Module', 'Classic script'], rows));
}

function offer({ packageName, file, source }: Download): string {
  const size = Math.round(statSync(source).size / 1000);
  return `<a href="${FOLDER}/${packageName}/${file}" download>${file}</a><br><small>${size} kB</small>`;
}
