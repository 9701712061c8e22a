// Ticks of a round size from zero to just past the greatest value.
function linearTicks(max, leastStep, most = 4) {
  const rough = Math.max(max / most, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map(factor => factor * power).find(size => size >= rough);
  return Array.from({ length: Math.max(1, Math.ceil(max / step - 1e-9)) + 1 }, (_, index) => index * step);
}

// The edges of windows that are round on the wall clock, as many as there is room for.
function timeTicks({ step, edges }, width) {
  const day = 86400;
  const span = edges.at(-1) - edges[0];
  const hasYears = span > 300 * day;
  const room = width / (hasYears ? 96 : 60);
  const sizes = [1, 5, 15, 30, 60, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, day, 2 * day, 7 * day, 14 * day];
  const size = sizes.find(round => round % step === 0 && span / round <= room) ?? Math.ceil(span / room / step) * step;
  const ticks = edges.map((time, at) => {
    const text = wallTime(time);
    const wall = Date.parse(`${text.replace(' ', 'T')}Z`) / 1000;
    const label = hasYears ? text.slice(0, 10) : wall % day === 0 || step >= day ? format.day(time) : text.slice(11, size < 60 ? 19 : 16);
    return { at, label, isRound: wall % size === 0 };
  });

  // A query's own windows, such as months, need not be round.
  const round = ticks.filter(tick => tick.isRound);
  return round.length > 1 && step < 7 * day ? round : ticks.filter(({ at }) => at % Math.max(1, Math.round(size / step)) === 0);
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
// The arrow keys move through the windows. A click or Enter opens one, if there is something to open.
function timeChart({ label, timeline, series, width, stacked, show, showTick = show, leastStep, open, height = 210 }) {
  const count = timeline.edges.length - 1;
  const windows = Array.from({ length: count }, (_, index) => series.map(({ values }) => values[index] ?? 0));
  const ticks = linearTicks(Math.max(...windows.map(values => (stacked ? sum(values) : Math.max(...values)))), leastStep);
  const [left, right, top, bottom] = [Math.max(44, 6 + textWidth(showTick(ticks.at(-1)))), width - 6, 8, height - 22];
  const x = index => left + ((right - left) * index) / count;
  const y = value => bottom - ((bottom - top) * value) / ticks.at(-1);
  const cursor = svg('rect', { class: 'cursor', y: top, height: bottom - top, width: 0 });
  let current = count - 1;

  function point(index, place) {
    current = Math.max(0, Math.min(count - 1, index));
    fill(cursor, { x: x(current), width: x(1) - x(0) }, []);
    const rows = series.filter(({ values }) => values[current] != null).sort((a, b) => b.values[current] - a.values[current])
      .map(({ name, color, values }) => ({ name, color, value: show(values[current]) }));
    const title = `${format.time(timeline.edges[current], timeline.step < 60)} ${zoneName}`;
    tooltip.show(place(), title, rows.length ? rows : [{ name: 'Nothing in this window', value: '' }]);
  }

  const hover = event =>
    point(Math.floor((event.clientX - chart.getBoundingClientRect().left - left) / (x(1) - x(0))), () => event);
  const leave = () => cursor.setAttribute('width', 0);
  const openCurrent = () => open?.(timeline.edges[current], timeline.edges[current + 1]);

  function press(event) {
    const next = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: count - 1 }[event.key];
    if (next != null) {
      event.preventDefault();
      const box = chart.getBoundingClientRect();
      point(next, () => ({ clientX: box.left + x(current + 0.5), clientY: box.top + top }));
    } else if (event.key === 'Enter') {
      openCurrent();
    }
  }

  const events = { ...onHover(hover, leave), keydown: press, click: openCurrent, blur: () => { leave(); tooltip.hide(); } };
  const chart = svg('svg', { width, height, role: 'img', 'aria-label': label, tabindex: 0, class: open ? 'opens' : null, ...events },
    ticks.map(tick => [
      svg('line', { class: 'rule', x1: left, x2: right, y1: y(tick), y2: y(tick) }),
      svg('text', { x: left - 8, y: y(tick) + 4, 'text-anchor': 'end' }, tick ? showTick(tick) : '0'),
    ]),
    timeTicks(timeline, right - left).filter(({ at }) => x(at) < width - 20)
      .map(({ at, label: text }) => svg('text', { x: x(at), y: height - 4, 'text-anchor': 'middle' }, text)),
    cursor,
    (stacked ? stackedBars : lines)(series, x, y));
  return chart;
}

// The shape of a figure over time, with no axes and a gap where it has no value. It stretches to its box.
function sparkline(values) {
  const max = Math.max(...values.map(value => value ?? 0)) || 1;
  const runs = [];
  values.forEach((value, index) => {
    if (value != null) {
      (values[index - 1] == null ? runs[runs.push([]) - 1] : runs.at(-1)).push([index, 22 - (20 * value) / max]);
    }
  });
  const box = { viewBox: `0 0 ${Math.max(1, values.length - 1)} 24`, preserveAspectRatio: 'none' };
  return svg('svg', { class: 'spark', 'aria-hidden': true, ...box }, runs.map(points => [
    svg('path', { class: 'area', d: `M${points.join('L')}V24H${points[0][0]}z` }),
    svg('path', { d: `M${points.join('L')}h0` }),
  ]));
}

// One histogram a group, each scaled to its own peak, over a shared logarithmic axis.
function distributions({ groups, edges, width, open }) {
  const nameWidth = Math.min(width * 0.34, 14 + Math.max(...groups.map(group => textWidth(group.name))));
  const room = width - nameWidth;
  const rowHeight = Math.max(22, Math.min(120, Math.floor(186 / groups.length)));
  const x = value => (room * Math.log(Math.max(value, edges[0]) / edges[0])) / Math.log(edges.at(-1) / edges[0]);
  const roundValues = factors => Array.from({ length: 19 }, (_, power) => factors.map(factor => factor * 10 ** power)).flat()
    .filter(value => value > edges[0] && x(value) < room - 16);
  const candidates = [[1, 2, 5], [1, 3], [1]].map(roundValues);
  const ticks = candidates.find(values => values.every((value, index) => index === 0 || x(value) - x(values[index - 1]) >= 48))
    ?? candidates[2].filter((_, index) => index % Math.ceil((candidates[2].length * 50) / room) === 0);

  function row(group) {
    const { name, color, histogram, total } = group;
    const peak = Math.max(1, ...histogram);
    const binWidth = room / (edges.length - 1);
    const heightOf = count => Math.max(1, ((rowHeight - 4) * count) / peak);
    const d = histogram.map((count, bin) =>
      (count ? `M${bin * binWidth},${rowHeight}v${-heightOf(count)}h${binWidth - 1}V${rowHeight}z` : ''))
      .join('');
    const binAt = event =>
      Math.max(0, Math.min(edges.length - 2, Math.floor((event.clientX - event.currentTarget.getBoundingClientRect().left) / binWidth)));

    // The outer bins are open-ended.
    const boundsOf = bin => [bin ? edges[bin] : 0, bin < edges.length - 2 ? edges[bin + 1] : null];
    function hover(event) {
      const bin = binAt(event);
      const bounds = `${format.latency(boundsOf(bin)[0])} to ${format.latency(edges[bin + 1])}`;
      tooltip.show(event, name, [
        { color, name: bounds, value: plural(histogram[bin] ?? 0, 'call') },
        ...['p50', 'p95', 'p99'].map(key => ({ name: key, value: format.latency(total[key]) })),
      ]);
    }
    const events = { ...onHover(hover), ...(open && { class: 'opens', click: event => open(group, ...boundsOf(binAt(event))) }) };
    return [
      html('span', { class: 'name', title: name }, name),
      svg('svg', { width: room, height: rowHeight, role: 'img', 'aria-label': `Latencies of ${name}`, ...events },
        ticks.map(tick => svg('line', { class: 'rule', x1: x(tick), x2: x(tick), y2: rowHeight })),
        svg('line', { class: 'rule', x2: room, y1: rowHeight, y2: rowHeight }),
        svg('path', { class: 'mark', d, style: `fill:${color}` }),
        total.p50 != null && svg('line', { class: 'median', x1: x(total.p50), x2: x(total.p50), y1: 2, y2: rowHeight })),
    ];
  }

  return html('div', { class: 'distributions', style: `grid-template-columns:${nameWidth}px ${room}px` },
    groups.map(row),
    html('span'),
    svg('svg', { width: room, height: 22 },
      ticks.map(tick => svg('text', { x: x(tick), y: 18, 'text-anchor': 'middle' }, format.latency(tick)))));
}

const barLength = row => sum(row.parts.map(part => part.value));

// Each row is { name, parts: [{ name, value, color }], href }. The parts lie end to end.
function barList(rows, show, showExactly = show, max = Math.max(...rows.map(barLength)) || 1) {
  const describe = row => event => tooltip.show(event, row.name, row.parts.map(part => ({ ...part, value: showExactly(part.value) })));
  const bar = ({ value, color }) => value > 0 && html('i', { class: 'mark', style: `width:${(100 * value) / max}%;background:${color}` });
  return html('div', { class: 'bars' }, rows.map(row => linked(row.href, onHover(describe(row)),
    html('span', { class: 'name' }, row.name),
    html('span', { class: 'track' }, row.parts.map(bar)),
    html('span', { class: 'number' }, show(barLength(row))))));
}
