// The parts that the report and the dashboard's overview share. Each takes a board: { calls, groups, noun, previous, hrefOf, open }.
// Only the dashboard has the last three: the figures of the period before, and the ways to the calls behind a figure.
const paletteSize = 8;
const errorRate = figures => figures.failed / figures.calls;
const allTokens = ({ tokensIn, tokensOut }) => (tokensIn == null && tokensOut == null ? null : sum([tokensIn, tokensOut]));
const scoreOf = (figures, name) => figures.scores?.find(score => score.name === name);
const paler = color => `color-mix(in srgb, ${color} 40%, var(--card))`;

// Past the palette, turning by the golden angle keeps neighbours apart.
const colorOf = index =>
  (index < paletteSize ? `var(--c${index})` : `oklch(${[0.6, 0.72, 0.66][index % 3]} 0.13 ${(index * 137.5) % 360})`);

// What can be measured of any calls. `better` is the sign of a change for the better, and `behind` selects the calls that made it.
const latencyMeasure = key =>
  ({ of: figures => figures[key], show: format.latency, better: -1, behind: { where: 'metrics.success', sort: 'latency' } });
const scoreMeasure = name => ({ of: figures => scoreOf(figures, name)?.mean, show: format.score, better: 1, behind: { score: name } });
const measures = {
  calls: { of: figures => figures.calls, show: format.count, ofNone: 0, behind: {} },
  errors: { of: errorRate, show: format.share, better: -1, behind: { where: 'not metrics.success' } },
  p50: latencyMeasure('p50'),
  p95: latencyMeasure('p95'),
  p99: latencyMeasure('p99'),
  firstToken: {
    ...latencyMeasure('firstToken'),
    behind: { where: 'metrics.success and metrics.time_to_first_token_ms is not null', sort: 'firstToken' },
  },
  quality: { of: figures => figures.quality, show: format.score, better: 1, behind: { where: 'metrics.quality_score is not null' } },
  tokens: { of: allTokens, show: format.short, ofNone: 0, behind: { sort: 'tokensIn' } },
  tokensIn: { of: figures => figures.tokensIn, show: format.count, behind: { sort: 'tokensIn' } },
  tokensOut: { of: figures => figures.tokensOut, show: format.count, behind: { sort: 'tokensOut' } },
  cost: { of: figures => figures.cost, show: format.dollars, ofNone: 0, better: -1, behind: { sort: 'cost' } },
  unpriced: {
    of: figures => figures.unpriced || null,
    show: format.count,
    behind: { where: 'metrics.cost_usd is null and (metrics.tokens_input is not null or metrics.tokens_output is not null)' },
  },
};

function change(measure, now, before) {
  const [value, earlier] = [measure.of(now), before && measure.of(before)];
  if (value == null || earlier == null || (earlier === 0 && value === 0)) {
    return null;
  }
  const share = value / earlier - 1;
  const size = Math.abs(share);
  const text = earlier === 0 ? 'from 0' : share >= 9 ? `${digits(share + 1, 2)}×` : `${(100 * size).toFixed(size < 0.0995 ? 1 : 0)}%`;
  const verdict = !measure.better || size < 0.02 ? 'quiet' : share * measure.better > 0 ? 'good' : 'bad';
  return html('span', { class: `change ${verdict}`, title: `${measure.show(earlier)} in the period before` },
    `${share > 0 ? '↑' : share < 0 ? '↓' : ''}${text}`);
}

function headline({ calls: { total, groupCount, windows }, noun, previous, hrefOf }) {
  const figure = (label, measure, note) => html('div', { class: 'card' },
    html('dt', {}, html('span', { class: 'name' }, label), change(measure, total, previous?.total)),
    html('dd', {}, linked(hrefOf?.(measure.behind), {}, measure.show(measure.of(total)))),
    html('dd', { class: 'note' }, note),
    hrefOf && html('dd', { class: 'trend' }, sparkline(windows.map(each => (each && measure.of(each)) ?? measure.ofNone))));
  const costNote = total.unpriced > 0
    ? linked(hrefOf?.(measures.unpriced.behind), { id: 'unpriced' }, `${plural(total.unpriced, 'call')} had no price`)
    : `${format.dollars((1000 * total.cost) / total.calls)} per 1,000 calls`;
  const figures = [
    figure('Calls', measures.calls, `${noun === 'engine' || noun === 'model' ? 'to' : 'of'} ${plural(groupCount, noun)}`),
    figure('Error rate', measures.errors, `${format.count(total.failed)} failed`),
    figure('Median latency', measures.p50, 'of successful calls'),
    figure('p95 latency', measures.p95, `p99 ${format.latency(total.p99)}`),
    total.firstToken != null && figure('First token', measures.firstToken, 'median time to it'),
    allTokens(total) != null
      && figure('Tokens', measures.tokens, `${format.short(total.tokensIn)} in, ${format.short(total.tokensOut)} out`),
    (total.cost != null || total.unpriced > 0) && figure('Cost', measures.cost, costNote),
    ...(total.scores ?? []).slice(0, 1).map(({ name, count }) =>
      figure(capital(name), scoreMeasure(name), `mean of ${plural(count, 'score')}`)),
  ].filter(Boolean);
  return html('dl', { id: 'headline', style: `--columns:${figures.length > 6 ? 4 : figures.length}` }, figures);
}

function groupTable({ calls: { groupCount, total }, groups, noun, previous, hrefOf }) {
  const before = new Map(previous?.groups.map(group => [group.key, group.total]));
  const column = (title, measure, isCompared) => ({
    title,
    value: group => measure.of(group.total),
    show: (value, { key, total: own }) =>
      [measure.show(value), isCompared && previous && html('small', {}, change(measure, own, before.get(key)))],
    href: group => hrefOf?.(measure.behind, group),
    style: isCompared && previous && 'compared',
  });
  const note = groupCount > groups.length ? `The ${groups.length} busiest or costliest of ${format.count(groupCount)}. ` : '';
  const title = `${capital(noun)}s`;
  return card({ id: 'engines', title, note: `${note}Latencies are of successful calls`, wide: true }, sortableTable('groups', [
    {
      title: capital(noun),
      value: group => group.name,
      show: (name, group) => [swatch(group.color), name],
      href: group => hrefOf?.({}, group),
      isText: true,
    },
    column('Calls', measures.calls, true),
    column('Errors', measures.errors),
    ...['p50', 'p95', 'p99'].map(key => column(key, measures[key], key === 'p95')),
    column('First token', measures.firstToken),
    column('Quality', measures.quality),
    column('Tokens in', measures.tokensIn),
    column('Tokens out', measures.tokensOut),
    column('Cost', measures.cost, true),
    column('No price', measures.unpriced),
    ...(total.scores ?? []).map(({ name }) => column(name, scoreMeasure(name))),
  ], groups, 'Calls'));
}

function rankingTable(ranking, show, href) {
  const winRate = (rate, { winRateLow: low, winRateHigh: high }) => [
    html('span', { class: 'interval', title: `${format.share(low)} to ${format.share(high)}` },
      html('i', { class: 'mark', style: `left:${100 * low}%;width:${100 * (high - low)}%` }),
      html('b', { style: `left:${100 * rate}%` })),
    html('span', { class: 'rate' }, format.share(rate)),
  ];
  const note = 'From comparisons. A rating 400 higher means odds of ten to one; the band is the 95% interval';
  return card({ id: 'ranking', title: 'Ranking', note, wide: true }, sortableTable('ranking', [
    { title: 'Engine', value: engine => engine.engineId, show, href, isText: true },
    { title: 'Rating', value: engine => engine.rating, show: rating => rating.toFixed(0) },
    { title: 'Win rate', value: engine => engine.winRate, show: winRate },
    ...['Wins', 'Losses', 'Ties'].map(title => ({ title, value: engine => engine[title.toLowerCase()], show: format.count })),
  ], ranking, 'Rating'));
}

function failureBars({ calls: { failures }, noun, hrefOf }) {
  const row = ({ type, calls }) => ({
    name: type ?? 'no type given',
    parts: [{ name: 'Calls', value: calls, color: 'var(--bad)' }],
    href: hrefOf?.({ ...measures.errors.behind, equal: ['error_type', type] }),
  });
  return failures.some(failure => failure.type != null)
    && card({ id: 'failures', title: 'Failures', note: `The most common error types, over all ${noun}s` },
      barList(failures.map(row), format.count));
}
