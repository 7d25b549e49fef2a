import { formatAddress } from '../model/address.js';
import { MAX_FINDINGS, type Finding } from '../model/findings.js';
import type { Session } from '../model/session.js';
import { byId, classes, counted, html, setText } from './dom.js';

/** Lists how the CPUs have differed so far and why. Causes come before their effects. */
export function showDifferences(session: Session, lineAt: (address: number) => number | undefined): void {
  const findings = session.findings.all;
  const latest = session.rounds.at(-1)?.findings ?? [];
  const list = byId('findings');
  list.replaceChildren(
    ...findings.map((finding) => item(finding, lineAt(finding.address), latest.includes(finding))),
  );
  const current = list.querySelector<HTMLElement>('.latest');
  if (current)
    list.scrollTop = Math.min(
      current.offsetTop,
      current.offsetTop + current.offsetHeight - list.clientHeight,
    );
  setText(byId('findings-note'), note(session, findings.length));
}

function note({ lanes }: Session, count: number): string {
  if (lanes.length < 2) return 'Choose a second CPU to compare.';
  if (count === MAX_FINDINGS) return `The first ${MAX_FINDINGS}; the rest are not listed.`;
  return count === 0 ? 'None so far.' : `at ${counted(count, 'instruction')}`;
}

function item(finding: Finding, line: number | undefined, isLatest: boolean): HTMLElement {
  const { address, texts, differences, times } = finding;
  const place = [line && `line ${line}`, formatAddress(address), times > 1 && counted(times, 'time')];
  return html(
    'li',
    { class: classes({ latest: isLatest }) },
    html(
      'h3',
      {},
      html('code', {}, texts.join(' / ')),
      html('span', { class: 'quiet' }, place.filter(Boolean).join(' · ')),
    ),
    html(
      'dl',
      {},
      ...differences.flatMap(({ aspect, reasons }) => [
        html('dt', {}, aspect),
        ...reasons.map((reason) => html('dd', {}, reason)),
      ]),
    ),
  );
}
