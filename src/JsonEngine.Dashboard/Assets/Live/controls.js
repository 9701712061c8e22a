const button = (label, attributes) => html('button', { type: 'button', class: 'button', ...attributes }, label);
const badge = (text, kind) => html('span', { class: `badge ${kind ?? ''}` }, text);
const outcome = ({ success, error, status }) =>
  (success ? badge('ok', 'good') : badge(error ?? (status === 'error' ? null : status) ?? 'failed', 'bad'));

const nothingHere = (title, ...advice) => html('section', { id: 'empty', class: 'card' }, html('h2', {}, title), html('p', {}, advice));
const noSuch = noun => nothingHere(`There is no such ${noun}`, 'It may have been erased, or not be written yet.');

function nothingInRange(noun) {
  const isFiltered = ['where', 'q', 'score', 'failed'].some(name => address.get(name));
  const everything = html('a', { class: 'link', href: address.with({ range: 'all', from: null, to: null }) }, 'look at all time');
  return nothingHere(isFiltered ? `No ${noun} match` : `No ${noun} in this time range`,
    address.get('range') === 'all' ? (isFiltered ? 'Try a wider filter.' : 'None has been recorded yet.')
      : [isFiltered ? 'Try a wider filter, or ' : 'Choose another range, or ', everything, '.']);
}

const labelled = (label, control, style) => html('label', { class: `field ${style ?? ''}` }, html('span', {}, label), control);
const textInput = (name, example, attributes) =>
  html('input', { name, value: address.get(name), placeholder: example, autocomplete: 'off', spellcheck: 'false', ...attributes });
const expression = (name, label, example, style = 'grows') => labelled(label, textInput(name, example, { class: 'code' }), style);
const filterField = () => expression('where', 'Filter', "metrics.latency_ms > 2000 and task_id = 'chat'");

// Each choice is [value, label]. A change takes effect at once.
const choices = (name, options, value = address.get(name)) =>
  html('select', { name, change: event => event.target.form.requestSubmit() },
    options.map(([each, label]) => html('option', { value: each, selected: each === value ? '' : null }, label)));

// A form whose fields are parameters of the address. A mistake in one of them is shown beneath it.
function addressForm(label, ...fields) {
  function submit(event) {
    event.preventDefault();
    const unchecked = [...event.target.querySelectorAll('[type=checkbox]')].map(box => [box.name, null]);
    go(address.with(Object.fromEntries([...unchecked, ...new FormData(event.target)])));
  }
  return html('form', { class: 'filters', role: 'search', submit },
    fields,
    button(label, { type: 'submit', class: 'button primary' }),
    html('div', { id: 'mistake', role: 'alert', hidden: '' }));
}

// A table in the server's order. A column with a `sort` key has a heading that asks for that order.
function listTable(allColumns, rows, { firstSort, rowHref } = {}) {
  const columns = filledColumns(allColumns, rows);
  const [sort, isAscending] = [address.get('sort') || firstSort, address.get('order') === 'asc'];
  const orderOf = column => (column.sort !== sort ? 'none' : isAscending ? 'ascending' : 'descending');
  const sortBy = column => () => go(address.with({ sort: column.sort, order: orderOf(column) === 'descending' ? 'asc' : null }));
  const heading = column => html('th', { scope: 'col', class: classOf(column), 'aria-sort': column.sort && orderOf(column) },
    column.sort ? html('button', { click: sortBy(column) }, column.title) : column.title);
  const open = row => event => {
    if (!event.target.closest('a') && getSelection().isCollapsed) {
      go(rowHref(row));
    }
  };
  const table = tableOf(columns.map(heading),
    html('tbody', {}, rows.map(row => fill(tableRow(columns, row), rowHref ? { class: 'opens', click: open(row) } : {}, []))));
  table.classList.add('list', ...(rowHref ? ['rows'] : []));
  return table;
}

function pager({ page, pageSize, hasMore, rows, total }) {
  const first = (page - 1) * pageSize;
  const step = (label, to, isPossible) => (isPossible
    ? html('a', { class: 'button', href: address.with({ page: to > 1 ? to : null }) }, label)
    : html('span', { class: 'button', 'aria-disabled': true }, label));
  return html('nav', { class: 'pager', 'aria-label': 'Pages' },
    html('p', {}, `${format.count(first + 1)} to ${format.count(first + rows.length)}${total == null ? '' : ` of ${format.count(total)}`}`),
    step('Previous', page - 1, page > 1),
    step('Next', page + 1, hasMore));
}

// Each fact is [label, value]. One with no value is left out.
const facts = (list, style = 'facts') => html('dl', { class: style },
  list.filter(([, value]) => value != null && value !== false && value !== absent)
    .map(([label, value]) => html('div', {}, html('dt', {}, label), html('dd', {}, value))));

function downloadButton(label, name, fileName) {
  const problem = html('p', { class: 'bad', role: 'alert' });
  async function download({ currentTarget }) {
    problem.textContent = '';
    currentTarget.disabled = true;
    await api.download(name, address.all, fileName).catch(error => { problem.textContent = error.message; });
    currentTarget.disabled = false;
  }
  return html('div', { class: 'download' }, problem, button(label, { id: 'download', click: download }));
}

// JSON is indented as it was written, not parsed and printed again, which would round large numbers.
function indented(text) {
  try {
    if (text.length <= 80 || typeof JSON.parse(text) !== 'object') {
      return text;
    }
  } catch {
    return text;
  }
  let depth = 0;
  const line = step => `\n${'  '.repeat(depth += step)}`;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|\s+/g, token => {
    switch (token) {
      case '{': case '[': return token + line(1);
      case '}': case ']': return line(-1) + token;
      case ',': return token + line(0);
      case ':': return ': ';
      default: return token.trim();
    }
  });
}

const codeBlock = text => html('pre', { class: 'block', tabindex: 0 }, indented(text));
