// Each column is { title, value, show, isText }. One with no value in any row is left out.
function sortableTable(allColumns, rows, firstSort) {
  const columns = allColumns.filter(column => rows.some(row => column.value(row) != null));
  const body = html('tbody');
  const headers = columns.map(column =>
    html('th', { scope: 'col', class: column.isText ? 'text' : null }, html('button', { click: () => sortBy(column) }, column.title)));
  let sorted;
  let isAscending;

  function sortBy(column) {
    isAscending = column === sorted ? !isAscending : Boolean(column.isText);
    sorted = column;
    headers.forEach((header, index) =>
      header.setAttribute('aria-sort', columns[index] !== column ? 'none' : isAscending ? 'ascending' : 'descending'));
    body.replaceChildren(...rows.toSorted(compare).map(row => html('tr', {}, columns.map(each => cell(each, row)))));
  }

  // Rows with no value come last in either direction.
  function compare(first, second) {
    const [a, b] = [sorted.value(first), sorted.value(second)];
    if (a == null || b == null) {
      return (a == null) - (b == null);
    }
    return (typeof a === 'string' ? a.localeCompare(b, 'en', { numeric: true }) : a - b) * (isAscending ? 1 : -1);
  }

  function cell(column, row) {
    const value = column.value(row);
    return html('td', { class: column.isText ? 'text' : null, title: typeof value === 'string' ? value : null },
      column.show ? column.show(value, row) : value ?? absent);
  }

  sortBy(columns.find(column => column.title === firstSort));
  return html('div', { class: 'scroller', tabindex: 0 }, html('table', {}, html('thead', {}, html('tr', {}, headers)), body));
}
