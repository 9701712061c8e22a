// Each column is { title, value, show, href, isText, style }. One with no value in any row is left out.
const filledColumns = (columns, rows) => columns.filter(column => column && rows.some(row => column.value(row) != null));
const classOf = column => [column.isText && 'text', column.style].filter(Boolean).join(' ') || null;

function tableRow(columns, row) {
  return html('tr', {}, columns.map(column => {
    const value = column.value(row);
    const content = column.show ? column.show(value, row) : value ?? absent;
    const href = value != null && column.href?.(row);
    const style = value == null ? `${classOf(column) ?? ''} absent` : classOf(column);
    return html('td', { class: style, title: typeof value === 'string' ? value : null },
      href ? html('a', { href }, content) : content);
  }));
}

const tableOf = (headers, body) =>
  html('div', { class: 'scroller', tabindex: 0 }, html('table', {}, html('thead', {}, html('tr', {}, headers)), body));

// The order that was chosen for each table, which outlasts a refresh of its rows.
const tableOrders = new Map();

function sortableTable(id, allColumns, rows, firstSort) {
  const columns = filledColumns(allColumns, rows);
  const body = html('tbody');
  const headers = columns.map(column =>
    html('th', { scope: 'col', class: classOf(column) }, html('button', { click: () => sortBy(column) }, column.title)));
  let sorted;
  let isAscending;

  function sortBy(column, ascending = column === sorted ? !isAscending : Boolean(column.isText)) {
    [sorted, isAscending] = [column, ascending];
    tableOrders.set(id, [column.title, ascending]);
    headers.forEach((header, index) =>
      header.setAttribute('aria-sort', columns[index] !== column ? 'none' : isAscending ? 'ascending' : 'descending'));
    body.replaceChildren(...rows.toSorted(compare).map(row => tableRow(columns, row)));
  }

  // Rows with no value come last in either direction.
  function compare(first, second) {
    const [a, b] = [sorted.value(first), sorted.value(second)];
    if (a == null || b == null) {
      return (a == null) - (b == null);
    }
    return (typeof a === 'string' ? a.localeCompare(b, 'en', { numeric: true }) : a - b) * (isAscending ? 1 : -1);
  }

  const named = title => columns.find(column => column.title === title);
  const [title, ascending] = tableOrders.get(id) ?? [];
  sortBy(named(title) ?? named(firstSort), named(title) && ascending);
  return tableOf(headers, body);
}
