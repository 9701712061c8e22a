// Ticks of a round size from zero to just past the greatest value.
function linearTicks(max, leastStep) {
  const rough = Math.max(max / 4, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map(factor => factor * power).find(size => size >= rough);
  return Array.from({ length: Math.max(1, Math.ceil(max / step - 1e-9)) + 1 }, (_, index) => index * step);
}

function timeTicks({ start, step, count }, room) {
  const span = step * count;
  const day = 86400;
  const sizes = [1, 5, 15, 30, 60, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, day, 2 * day, 7 * day, 14 * day];
  const size = sizes.find(round => span / round <= room) ?? Math.ceil(span / room / day) * day;
  const label = time =>
    span > 300 * day ? iso(time).slice(0, 10) : time % day === 0 ? format.day(time) : iso(time).slice(11, size < 60 ? 19 : 16);
  const ticks = [];
  for (let time = Math.ceil(start / size) * size; time <= start + span; time += size) {
    ticks.push({ at: (time - start) / step, label: label(time) });
  }
  return ticks;
}

function stackedBars(series, x, y) {
  const tops = [];
  const gap = Math.min(2, (x(1) - x(0)) / 5);
  const width = Math.min(x(1) - x(0) - gap, 48);
  return series.map(({ color, values }) => svg('path', {
    class: 'mark',
    style: `fill:${color}`,
    d: values.map((value, index) => {
      const base = tops[index] ?? 0;
      tops[index] = base + (value ?? 0);
      return value ? `M${x(index + 0.5) - width / 2},${y(base)}V${y(tops[index])}h${width}V${y(base)}z` : '';
    }).join(''),
  }));
}

// A window with no calls breaks the line, and a value with no neighbour is a dot.
function lines(series, x, y) {
  return series.map(({ color, values }) => {
    const points = values.flatMap((value, index) => (value == null ? [] : [{ index, cx: x(index + 0.5), cy: y(value) }]));
    const d = points.map(({ index, cx, cy }) => `${values[index - 1] == null ? 'M' : 'L'}${cx},${cy}`).join('');
    const alone = points.filter(({ index }) => values[index - 1] == null && values[index + 1] == null);
    return svg('g', { class: 'mark' },
      svg('path', { class: 'line', style: `stroke:${color}`, d }),
      alone.map(({ cx, cy }) => svg('circle', { cx, cy, r: 3.5, style: `fill:${color}` })));
  });
}

// Each series is { name, color, values }, with a value or nothing for each window of the timeline.
function timeChart({ label, timeline, series, width, stacked, show, showTick = show, leastStep }) {
  const height = 210;
  const [left, right, top, bottom] = [48, width - 6, 8, height - 22];
  const windows = Array.from({ length: timeline.count }, (_, index) => series.map(({ values }) => values[index] ?? 0));
  const ticks = linearTicks(Math.max(...windows.map(values => (stacked ? sum(values) : Math.max(...values)))), leastStep);
  const x = index => left + ((right - left) * index) / timeline.count;
  const y = value => bottom - ((bottom - top) * value) / ticks.at(-1);
  const cursor = svg('rect', { class: 'cursor', y: top, height: bottom - top, width: 0 });

  function hover(event) {
    const at = (event.clientX - event.currentTarget.getBoundingClientRect().left - left) / (x(1) - x(0));
    const index = Math.max(0, Math.min(timeline.count - 1, Math.floor(at)));
    fill(cursor, { x: x(index), width: x(1) - x(0) }, []);
    const rows = series.filter(({ values }) => values[index] != null).sort((a, b) => b.values[index] - a.values[index])
      .map(({ name, color, values }) => ({ name, color, value: show(values[index]) }));
    const title = `${format.time(timeline.start + index * timeline.step, timeline.step < 60)} UTC`;
    tooltip.show(event, title, rows.length ? rows : [{ name: 'Nothing in this window', value: '' }]);
  }

  return svg('svg', { width, height, role: 'img', 'aria-label': label, ...onHover(hover, () => cursor.setAttribute('width', 0)) },
    ticks.map(tick => [
      svg('line', { class: 'rule', x1: left, x2: right, y1: y(tick), y2: y(tick) }),
      svg('text', { x: left - 8, y: y(tick) + 4, 'text-anchor': 'end' }, tick ? showTick(tick) : '0'),
    ]),
    timeTicks(timeline, (right - left) / 64).filter(({ at }) => x(at) < width - 20)
      .map(({ at, label: text }) => svg('text', { x: x(at), y: height - 4, 'text-anchor': 'middle' }, text)),
    cursor,
    (stacked ? stackedBars : lines)(series, x, y));
}

// One histogram an engine, each scaled to its own peak, over a shared logarithmic axis.
function distributions({ engines, edges, width }) {
  const nameWidth = Math.min(width * 0.34, 14 + Math.max(...engines.map(engine => textWidth(engine.name))));
  const room = width - nameWidth;
  const rowHeight = Math.max(22, Math.min(120, Math.floor(186 / engines.length)));
  const x = value => (room * Math.log(Math.max(value, edges[0]) / edges[0])) / Math.log(edges.at(-1) / edges[0]);
  const roundValues = factors => Array.from({ length: 19 }, (_, power) => factors.map(factor => factor * 10 ** power)).flat()
    .filter(value => value > edges[0] && x(value) < room - 16);
  const candidates = [[1, 2, 5], [1, 3], [1]].map(roundValues);
  const ticks = candidates.find(values => values.every((value, index) => index === 0 || x(value) - x(values[index - 1]) >= 48))
    ?? candidates[2].filter((_, index) => index % Math.ceil((candidates[2].length * 50) / room) === 0);

  function row({ name, color, histogram, total }) {
    const peak = Math.max(1, ...histogram);
    const binWidth = room / (edges.length - 1);
    const d = histogram.map((count, bin) =>
      (count ? `M${bin * binWidth},${rowHeight}v${-Math.max(1, ((rowHeight - 4) * count) / peak)}h${binWidth - 1}V${rowHeight}z` : '')).join('');
    function hover(event) {
      const at = Math.floor((event.clientX - event.currentTarget.getBoundingClientRect().left) / binWidth);
      const bin = Math.max(0, Math.min(edges.length - 2, at));
      tooltip.show(event, name, [
        { color, name: `${format.latency(bin ? edges[bin] : 0)} to ${format.latency(edges[bin + 1])}`, value: plural(histogram[bin] ?? 0, 'call') },
        ...['p50', 'p95', 'p99'].map(key => ({ name: key, value: format.latency(total[key]) })),
      ]);
    }
    return [
      html('span', { class: 'name', title: name }, name),
      svg('svg', { width: room, height: rowHeight, role: 'img', 'aria-label': `Latencies of ${name}`, ...onHover(hover) },
        ticks.map(tick => svg('line', { class: 'rule', x1: x(tick), x2: x(tick), y2: rowHeight })),
        svg('line', { class: 'rule', x2: room, y1: rowHeight, y2: rowHeight }),
        svg('path', { class: 'mark', d, style: `fill:${color}` }),
        total.p50 != null && svg('line', { class: 'median', x1: x(total.p50), x2: x(total.p50), y1: 2, y2: rowHeight })),
    ];
  }

  return html('div', { class: 'distributions', style: `grid-template-columns:${nameWidth}px ${room}px` },
    engines.map(row),
    html('span'),
    svg('svg', { width: room, height: 22 }, ticks.map(tick => svg('text', { x: x(tick), y: 18, 'text-anchor': 'middle' }, format.latency(tick)))));
}

const barLength = row => sum(row.parts.map(part => part.value));

// Each row is { name, parts: [{ name, value, color }] }. The parts lie end to end.
function barList(rows, show, showExactly = show) {
  const max = Math.max(...rows.map(barLength)) || 1;
  return html('div', { class: 'bars' }, rows.map(row =>
    html('div', onHover(event => tooltip.show(event, row.name, row.parts.map(part => ({ ...part, value: showExactly(part.value) })))),
      html('span', { class: 'name' }, row.name),
      html('span', { class: 'track' },
        row.parts.map(part => part.value > 0 && html('i', { class: 'mark', style: `width:${(100 * part.value) / max}%;background:${part.color}` }))),
      html('span', { class: 'number' }, show(barLength(row))))));
}
