const ranges = [
  ['15m', 'Last 15 minutes'], ['1h', 'Last hour'], ['6h', 'Last 6 hours'], ['24h', 'Last 24 hours'],
  ['7d', 'Last 7 days'], ['30d', 'Last 30 days'], ['all', 'All time'],
];

function rangePicker() {
  const { range, from, to } = address.all;
  const isCustom = Boolean(from || to);
  const local = (time, otherwise) => wallTime((Date.parse(time) || otherwise) / 1000).replace(' ', 'T');
  const bound = (name, label, value) => html('input', { type: 'datetime-local', step: 1, name, value, required: '', 'aria-label': label });

  function submit(event) {
    event.preventDefault();
    const [start, end] = [...new FormData(event.target).values()].map(text => instant(Date.parse(text) / 1000));
    go(address.with({ range: null, from: start, to: end }));
  }

  const custom = html('form', { id: 'custom', hidden: isCustom ? null : '', submit },
    bound('from', 'From', local(from, Date.now() - 86_400_000)),
    html('span', { class: 'quiet' }, 'to'),
    bound('to', 'To', local(to, Date.now())),
    button('Set', { type: 'submit' }));

  function choose({ target: { value } }) {
    custom.hidden = value !== 'custom';
    if (value !== 'custom') {
      go(address.with({ range: value, from: null, to: null }));
    }
  }

  const unlisted = range && !ranges.some(([each]) => each === range) ? [[range, `Last ${range}`]] : [];
  return html('div', { class: 'range' },
    custom,
    html('select', { id: 'range', 'aria-label': 'Time range', change: choose },
      [...unlisted, ...ranges, ['custom', 'Custom range']].map(([value, label]) =>
        html('option', { value, selected: value === (isCustom ? 'custom' : range) ? '' : null }, label))));
}
