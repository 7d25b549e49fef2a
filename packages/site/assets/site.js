/* global document, history, location, window */
// Remembers the chosen chip, and keeps it in the page's address. Showing and hiding is done by assets/chips.css.
(() => {
  const selector = document.getElementById('chip');
  if (!selector) return;
  const KEY = 'cpu65-chip';
  const [allChips] = selector.options;

  const optionNamed = (name) =>
    [...selector.options].find(
      ({ value, dataset }) => value === name || dataset.names.split(' ').includes(name?.toLowerCase()),
    );
  // typedoc hides the whole page while it loads, so the layout cannot be asked.
  const isShown = (element) => {
    const scope = element.closest('[data-chips]');
    return (
      !scope || (scope.dataset.chips.split(' ').includes(selector.value) && isShown(scope.parentElement))
    );
  };

  function show(option) {
    option.selected = true;
    const url = new URL(location.href);
    if (option === allChips) url.searchParams.delete('chip');
    else url.searchParams.set('chip', option.value);
    history.replaceState(history.state, '', url);

    for (const entry of document.querySelectorAll('.tsd-page-navigation a')) {
      const heading = document.getElementById(entry.hash.slice(1));
      entry.classList.toggle('other-chip', !isShown(heading));
      const parts = [...heading.childNodes].filter((node) => !node.closest || isShown(node));
      entry.lastElementChild.textContent = parts.map(({ textContent }) => textContent).join('');
    }
  }

  function choose(option) {
    localStorage.setItem(KEY, option.value);
    show(option);
  }

  /** A link to an opcode that the chosen chip lacks still shows it, and leaves the remembered choice alone. */
  function revealTarget() {
    const target = document.getElementById(location.hash.slice(1));
    if (!target) return;
    if (!isShown(target)) show(allChips);
    target.closest('details')?.setAttribute('open', '');
    target.scrollIntoView();
  }

  const linked = optionNamed(new URLSearchParams(location.search).get('chip'));
  if (linked) choose(linked);
  else show(optionNamed(localStorage.getItem(KEY)) ?? allChips);
  revealTarget();
  selector.addEventListener('change', () => choose(selector.selectedOptions[0]));
  window.addEventListener('hashchange', revealTarget);
})();
