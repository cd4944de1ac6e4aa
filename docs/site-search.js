// Fills TypeDoc's search box, whose own code still opens it and moves through the results. The build gives SECTIONS as JSON.
/* global SECTIONS */
import MiniSearch from 'minisearch';

const MOST_RESULTS = 12;
/** In characters, before and after the first word that was found. */
const EXCERPT = [40, 110];

/** So that Karman finds Kármán. Each character keeps its place. */
const plain = (text) => text.replace(/[^ -~]/g, (letter) => letter.normalize('NFD')[0]).toLowerCase();
const element = (tag, properties, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};

/** The manual's spelling of words that others spell otherwise. */
const BRITISH = new Map(
  Object.entries({
    airfoil: 'aerofoil',
    airfoils: 'aerofoils',
    color: 'colour',
    colors: 'colours',
    center: 'centre',
  }),
);

let index;

function resultsFor(query) {
  if (!index) {
    index = new MiniSearch({
      idField: 'url',
      fields: ['title', 'text', 'code'],
      storeFields: ['title', 'text', 'weight'],
      tokenize: (text) => text.split(/[^\p{L}\p{N}]+/u),
      processTerm: (term) => BRITISH.get(plain(term)) ?? plain(term),
    });
    index.addAll(JSON.parse(SECTIONS));
  }
  const name = plain(query);
  return index.search(query, {
    combineWith: 'AND',
    prefix: true,
    boost: { title: 3, code: 0.2 },
    // The very name comes first, and a page before its sections.
    boostDocument: (url, term, { title, weight }) =>
      (plain(title) === name ? 20 : 1) * (url.includes('#') ? 1 : 1.5) * weight,
  });
}

function excerptOf({ text, terms }) {
  const found = plain(text).search(new RegExp(`(?<![\\p{L}\\p{N}])(${terms.join('|')})`, 'u'));
  const start = found > EXCERPT[0] ? text.lastIndexOf(' ', found - EXCERPT[0]) + 1 : 0;
  const end = start + EXCERPT[0] + EXCERPT[1];
  return `${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`;
}

function connect() {
  const [box, input, list, status] = ['', '-input', '-results', '-status'].map((part) =>
    document.getElementById(`tsd-search${part}`),
  );
  const show = () => {
    const query = input.value.trim();
    const results = query ? resultsFor(query).slice(0, MOST_RESULTS) : [];
    status.textContent = query && results.length === 0 ? `Nothing was found for “${query}”.` : '';
    input.removeAttribute('aria-activedescendant');
    list.replaceChildren(
      ...results.map((result, i) =>
        element(
          'li',
          { id: `search-result-${i}`, role: 'option', ariaSelected: 'false' },
          element(
            'a',
            { href: document.documentElement.dataset.base + result.id, tabIndex: -1 },
            element('b', {}, result.title),
            element('small', {}, excerptOf(result)),
          ),
        ),
      ),
    );
  };
  input.addEventListener('input', show);
  input.addEventListener('keydown', ({ key }) => {
    if (key === 'Enter' && !input.getAttribute('aria-activedescendant')) list.querySelector('a')?.click();
  });
  // A result on the same page loads nothing. TypeDoc closes its box when that is cancelled.
  list.addEventListener('click', () => box.dispatchEvent(new Event('cancel', { cancelable: true })));
  show();
}

if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', connect);
else connect();
