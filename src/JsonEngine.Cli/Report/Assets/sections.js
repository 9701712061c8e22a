const paletteSize = 8;
const errorRate = figures => figures.failed / figures.calls;
const paler = color => `color-mix(in srgb, ${color} 40%, var(--card))`;

const card = ({ id, title, note, wide, controls }, ...content) =>
  html('section', { id, class: wide ? 'card wide' : 'card' },
    html('header', {}, html('div', {}, html('h2', {}, title), note && html('p', {}, note)), controls),
    content);

function headline({ total, engineCount }) {
  const figure = (label, value, note) =>
    html('div', { class: 'card' }, html('dt', {}, label), html('dd', {}, value), html('dd', { class: 'note' }, note));
  const hasTokens = total.tokensIn != null || total.tokensOut != null;
  return html('dl', { id: 'headline' },
    figure('Calls', format.count(total.calls), `to ${plural(engineCount, 'engine')}`),
    figure('Error rate', format.share(errorRate(total)), `${format.count(total.failed)} failed`),
    figure('Median latency', format.latency(total.p50), 'of successful calls'),
    figure('p95 latency', format.latency(total.p95), `p99 ${format.latency(total.p99)}`),
    hasTokens && figure('Tokens', format.short(sum([total.tokensIn, total.tokensOut])),
      `${format.short(total.tokensIn)} in, ${format.short(total.tokensOut)} out`),
    total.cost != null && figure('Cost', format.dollars(total.cost), `${format.dollars((1000 * total.cost) / total.calls)} per 1,000 calls`));
}

function engineTable({ engines, engineCount }, engineName) {
  const note = engineCount > engines.length ? `The ${engines.length} busiest of ${format.count(engineCount)}. ` : '';
  const figure = (title, key, show) => ({ title, value: engine => engine.total[key], show });
  return card({ id: 'engines', title: 'Engines', note: `${note}Latencies are of successful calls`, wide: true }, sortableTable([
    { title: 'Engine', value: engine => engine.name, show: engineName, isText: true },
    figure('Calls', 'calls', format.count),
    { title: 'Errors', value: engine => errorRate(engine.total), show: format.share },
    ...['p50', 'p95', 'p99'].map(key => figure(key, key, format.latency)),
    { title: 'Quality', value: engine => engine.quality, show: format.score },
    figure('Tokens in', 'tokensIn', format.count),
    figure('Tokens out', 'tokensOut', format.count),
    figure('Cost', 'cost', format.dollars),
  ], engines, 'Calls'));
}

function rankingTable(ranking, engineName) {
  const winRate = (rate, { winRateLow: low, winRateHigh: high }) => [
    html('span', { class: 'interval', title: `${format.share(low)} to ${format.share(high)}` },
      html('i', { class: 'mark', style: `left:${100 * low}%;width:${100 * (high - low)}%` }),
      html('b', { style: `left:${100 * rate}%` })),
    html('span', { class: 'rate' }, format.share(rate)),
  ];
  const note = 'From comparisons. A rating 400 higher means odds of ten to one; the band is the 95% interval';
  return card({ id: 'ranking', title: 'Ranking', note, wide: true }, sortableTable([
    { title: 'Engine', value: engine => engine.engineId, show: engineName, isText: true },
    { title: 'Rating', value: engine => engine.rating, show: rating => rating.toFixed(0) },
    { title: 'Win rate', value: engine => engine.winRate, show: winRate },
    ...['Wins', 'Losses', 'Ties'].map(title => ({ title, value: engine => engine[title.toLowerCase()], show: format.count })),
  ], ranking, 'Rating'));
}

const tierBars = tiers => card({ id: 'tiers', title: 'Training samples', note: `${plural(sum(Object.values(tiers)), 'sample')}, by tier` }, barList(
  ['Gold', 'Silver', 'Bronze'].map(name =>
    ({ name, parts: [{ name: 'Samples', value: tiers[name.toLowerCase()], color: `var(--${name.toLowerCase()})` }] })),
  format.count));

const failureBars = failures => card({ id: 'failures', title: 'Failures', note: 'The most common error types, over all engines' }, barList(
  failures.map(({ type, calls }) => ({ name: type ?? 'no type given', parts: [{ name: 'Calls', value: calls, color: 'var(--bad)' }] })),
  format.count));

const slowestTable = (calls, engineName) => card({ id: 'slowest', title: 'Slowest calls', note: 'Over all engines', wide: true }, sortableTable([
  { title: 'Engine', value: call => call.engine, show: engineName, isText: true },
  { title: 'Latency', value: call => call.latency, show: format.latency },
  {
    title: 'Outcome',
    value: call => (call.success ? 'ok' : call.error ?? 'failed'),
    show: (outcome, call) => html('span', { class: call.success ? null : 'bad' }, outcome),
    isText: true,
  },
  { title: 'Time (UTC)', value: call => format.time(call.time), isText: true },
  { title: 'Task', value: call => call.task, isText: true },
  { title: 'Trace', value: call => call.trace, show: trace => html('code', {}, trace), isText: true },
], calls, 'Latency'));

// The cards that follow the choice of engines. Each has a function that draws it for some engines and a width.
function engineCharts({ timeline, latencyEdges, total, engines: all }, redraw) {
  const every = format.span(timeline.step);
  const overTime = (valueOf, options) => (engines, width) => timeChart({
    ...options, timeline, width,
    series: engines.map(({ name, color, windows }) => ({ name, color, values: windows.map(each => each && valueOf(each)) })),
  });
  const bars = (partsOf, ...formats) => engines => {
    const rows = engines.map(engine => ({ name: engine.name, parts: partsOf(engine) })).filter(row => row.parts.some(part => part.value != null));
    return rows.length ? barList(rows.sort((a, b) => barLength(b) - barLength(a)), ...formats) : placeholder('Not recorded for these engines.');
  };

  // The engines that are not picked still count, so that a bar's height is the traffic of its window.
  function withOthers(picked) {
    const others = all.filter(engine => !picked.includes(engine));
    const windows = picked[0].windows.map((_, index) => ({ calls: sum(others.map(engine => engine.windows[index]?.calls)) || null }));
    return others.length ? [...picked, { name: 'Other engines', color: 'var(--other)', windows }] : picked;
  }

  const callBars = overTime(each => each.calls,
    { label: 'Calls over time', stacked: true, show: format.count, showTick: format.short, leastStep: 1 });
  let percentile = 'p95';
  const percentiles = ['p50', 'p95', 'p99'].map(key => html('button', {
    'aria-pressed': key === percentile,
    click: () => {
      percentile = key;
      percentiles.forEach(button => button.setAttribute('aria-pressed', button.textContent === key));
      redraw();
    },
  }, key));

  const hasLatency = latencyEdges.length > 0;
  return [
    {
      id: 'calls', title: 'Calls', note: `Per ${every}${all.length > paletteSize ? '; the other engines are grey' : ''}`,
      draw: (engines, width) => callBars(withOthers(engines), width),
    },
    {
      id: 'errors', title: 'Error rate', note: `Share of calls that failed, per ${every}`,
      draw: overTime(errorRate, { label: 'Error rate over time', show: format.share, leastStep: 0.005 }),
    },
    hasLatency && {
      id: 'latency', title: 'Latency', note: `Of successful calls, per ${every}`, controls: html('div', { class: 'switch' }, percentiles),
      draw: overTime(each => each[percentile], { label: 'Latency over time', show: format.latency, leastStep: 1 }),
    },
    hasLatency && {
      id: 'distribution', title: 'Latency distribution', note: 'On a logarithmic scale, with a line at the median',
      draw: (engines, width) => distributions({ engines, edges: latencyEdges, width }),
    },
    (total.tokensIn != null || total.tokensOut != null) && {
      id: 'tokens', title: 'Tokens', note: 'Input, then output in the stronger colour',
      draw: bars(({ total: own, color }) =>
        [{ name: 'Input', value: own.tokensIn, color: paler(color) }, { name: 'Output', value: own.tokensOut, color }], format.short, format.count),
    },
    total.cost != null && {
      id: 'cost', title: 'Cost', note: 'In US dollars, of the calls that have a price',
      draw: bars(({ total: own, color }) => [{ name: 'Cost', value: own.cost, color }], format.dollars),
    },
  ].filter(Boolean);
}
