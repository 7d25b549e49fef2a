// The chip selector works by style rules alone. assets/site.js only remembers the choice, and keeps it in the link.
import { ALL_CHIPS, type Chip } from './chips.js';
import { plain } from './markup.js';
import type { Page } from './page.js';

export function selectorHtml(chips: readonly Chip[]): string {
  const options = chips.map(({ token, variant: { id, aliases, name } }) => {
    const names = plain([id, ...aliases].join(' ').toLowerCase());
    return `<option value="${token}" data-names="${names}">${plain(name)}</option>`;
  });
  return (
    '<label class="chip-selector">Chip <select id="chip" autocomplete="off">' +
    `<option value="${ALL_CHIPS}" data-names="all">All chips</option>${options.join('')}</select></label>`
  );
}

/** For each choice: hides the elements, and the entries of the menu, that are about other chips. */
export function selectorCss(chips: readonly Chip[], pages: readonly Page[]): string {
  const hide = (token: string, target: string): string =>
    `body:has(#chip [value='${token}']:checked) ${target} { display: none; }\n`;
  const elements = [ALL_CHIPS, ...chips.map(({ token }) => token)].map((token) =>
    hide(token, `[data-chips]:not([data-chips~='${token}'])`),
  );
  const menu = chips.flatMap((chip) => {
    const links = pages
      .filter((page) => page.chips?.includes(chip) === false)
      .map(({ slug }) => `[href$='reference/${slug}.html']`);
    return links.length > 0 ? [hide(chip.token, `.site-menu a:is(${links.join(', ')})`)] : [];
  });
  return [...elements, ...menu].join('');
}
