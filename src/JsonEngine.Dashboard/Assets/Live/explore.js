const isNumeric = column => column.type === 'integer' || column.type === 'number';
const secondsOf = time => Date.parse(time) / 1000;

// The server sends each value as text, so that no whole number loses digits on its way.
function cellText(value, { type }) {
  if (value == null) {
    return absent;
  }
  const rounded = number => number.toLocaleString('en-US',
    Math.abs(number) < 1 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 3 });
  return type === 'time' ? format.time(secondsOf(value)) : type === 'number' ? rounded(Number(value)) : value;
}

function resultTable({ columns, rows }) {
  const shown = columns.map((column, index) =>
    ({ title: column.name, value: row => row[index] ?? '', show: (_, row) => cellText(row[index], column), isText: !isNumeric(column) }));
  return fill(listTable(shown, rows), { id: 'result' }, []);
}

// Windows on the grid that the times of a result lie on. There is none if they are too many to draw.
function timelineOf(times) {
  const sorted = [...new Set(times)].sort((a, b) => a - b);
  const gap = Math.min(...sorted.slice(1).map((time, index) => time - sorted[index]));

  // Days differ by an hour where the clocks change, and months by days.
  const step = gap === Infinity ? 3600 : gap > 22 * 3600 ? Math.round(gap / 86400) * 86400 : gap;
  if ((sorted.at(-1) - sorted[0]) / step > 2000) {
    return null;
  }
  const edges = sorted.flatMap((time, index) => {
    const windows = Math.max(1, Math.round(((sorted[index + 1] ?? time) - time) / step));
    return Array.from({ length: windows }, (_, empty) => time + empty * step);
  });
  return { step, edges: [...edges, edges.at(-1) + step] };
}

// One chart a metric: over time if a key is a time, with a line for each value of the other keys, and otherwise as bars.
function resultCharts({ columns, rows, keyCount }) {
  const all = columns.map((column, index) => ({ ...column, index }));
  const metrics = all.slice(keyCount).filter(isNumeric).slice(0, 6);
  const keys = keyCount ? all.slice(0, keyCount) : all.filter(column => !isNumeric(column)).slice(0, 1);
  if (metrics.length === 0) {
    return placeholder('A chart needs a column of numbers. Add a metric, such as count.');
  }

  const time = keys.find(column => column.type === 'time');
  const timed = time ? rows.filter(row => row[time.index] != null) : [];
  const timeline = keyCount > 0 && timed.length > 0 && timelineOf(timed.map(row => secondsOf(row[time.index])));
  const nameOf = (row, by) => by.map(column => cellText(row[column.index], column)).join(' · ');
  const valueOf = (row, { index }) => (row[index] == null ? null : Number(row[index]));
  const show = value => cellText(value, { type: 'number' });
  const isNegative = metric => rows.some(row => valueOf(row, metric) < 0);

  function overTime(metric) {
    const named = Map.groupBy(timed, row => nameOf(row, keys.filter(key => key !== time)) || metric.name);
    const series = [...named].slice(0, 12).map(([name, own], index) => {
      const values = new Map(own.map(row => [secondsOf(row[time.index]), valueOf(row, metric)]));
      return { name, color: colorOf(index), values: timeline.edges.slice(0, -1).map(edge => values.get(edge)) };
    });
    const leastStep = metric.type === 'integer' ? 1 : 1e-9;
    return [
      plot(width => timeChart({ label: metric.name, timeline, series, width, show, showTick: format.short, leastStep, height: 260 })),
      named.size > 1 && html('div', { class: 'legend' }, series.map(({ name, color }) => html('span', {}, swatch(color), name)),
        named.size > series.length && `and ${named.size - series.length} more, not drawn`),
    ];
  }

  const asBars = metric => [
    barList(rows.slice(0, 40).map(row =>
      ({ name: nameOf(row, keys) || 'all', parts: [{ name: metric.name, value: valueOf(row, metric), color: 'var(--c0)' }] })), show),
    rows.length > 40 && html('p', { class: 'footnote' }, `The first 40 of ${format.count(rows.length)} rows.`),
  ];
  return metrics.map(metric => html('figure', {}, html('figcaption', {}, metric.name),
    isNegative(metric) ? placeholder('Values below zero are not charted. The table has them.') : (timeline ? overTime : asBars)(metric)));
}

const examples = [
  ['Cost by day and model',
    { by: "date_trunc('day', timestamp) as day, engine_id", metrics: 'sum(metrics.cost_usd) as cost', as: 'chart' }],
  ['Errors by type', { where: 'not metrics.success', by: 'engine_id, error_type', order: 'count:desc' }],
  ['Slowest tasks', { by: 'task_id', metrics: 'count, p95(metrics.latency_ms) as p95', order: 'p95:desc', as: 'chart' }],
];

views.explore = {
  title: 'Explore',
  controls() {
    const channels = [...new Set([...server.channels, address.get('channel') || server.channels[0] || 'events'])];
    const channel = html('select', { name: 'channel', change: event => go(address.to('explore', { channel: event.target.value })) },
      channels.map(name => html('option', { selected: name === address.get('channel') ? '' : null }, name)));
    return addressForm('Run',
      labelled('Channel', channel),
      expression('where', 'Where', 'a condition'),
      html('hr'),
      expression('by', 'Group by', 'a, bucket(time, 1h)'),
      expression('metrics', 'Metrics', 'count, p95(x) as slow'),
      expression('having', 'Having', 'count > 10', ''),
      html('hr'),
      expression('select', 'Select', 'all columns'),
      expression('unnest', 'Unnest', 'an array', 'short'),
      expression('order', 'Order by', 'name:desc', ''),
      labelled('Limit', textInput('limit', '200', { type: 'number', min: 1 }), 'tiny'),
      html('label', { class: 'check', title: 'Reads every line, to find keys of your own beside those of the schema' },
        html('input', { type: 'checkbox', name: 'infer', value: 1, checked: address.get('infer') ? '' : null }), 'Own keys too'));
  },

  render(result) {
    const as = address.get('as') || 'table';
    const note = [
      result.hasMore && 'There are more; raise the limit or download them',
      result.timeColumn ? `The time range applies to ${result.timeColumn}` : 'This channel has no time, so the range does not apply',
    ].filter(Boolean).join('. ');
    const controls = html('div', { class: 'row' },
      segmented('Show as', [['table', 'Table'], ['chart', 'Chart']], as, value => go(address.with({ as: value }))),
      downloadButton('Download CSV', 'csv', `${result.channel}.csv`));
    const example = ([label, parameters]) =>
      html('a', { class: 'chip', href: address.to('explore', { channel: result.channel, ...parameters }) }, label);
    return [
      result.hasCalls && html('div', { class: 'chips' }, examples.map(example)),
      result.rows.length === 0 ? nothingInRange('rows')
        : card({ id: 'answer', title: plural(result.rows.length, 'row'), note, controls },
          (as === 'chart' ? resultCharts : resultTable)(result)),
      result.available.length > 0 && card({ id: 'columns', title: 'Columns' }, html('ul', { class: 'columns' },
        result.available.map(({ name, type }) => html('li', {}, html('code', {}, name), ' ', html('span', { class: 'quiet' }, type))))),
    ];
  },
};
