// What the viewer has chosen on a board. It outlasts a refresh of the figures, and so does each group's colour.
const chosen = { percentile: 'p95', score: null, picked: new Map(), colors: new Map() };

function makeBoard(calls, noun, extras) {
  const keyOf = group => JSON.stringify([noun, group.key]);
  const charted = calls.groups.filter(group => group.windows);
  const taken = new Set(charted.map(group => chosen.colors.get(keyOf(group))));
  function colorIndex(group) {
    let index = chosen.colors.get(keyOf(group));
    if (index == null || charted.find(other => chosen.colors.get(keyOf(other)) === index) !== group) {
      for (index = 0; taken.has(index); index++);
      taken.add(index);
      chosen.colors.set(keyOf(group), index);
    }
    return index;
  }

  const groups = calls.groups.map((group, index) => ({
    ...group,
    name: group.key ?? `no ${noun}`,
    color: group.windows ? colorOf(colorIndex(group)) : 'var(--other)',
    get isPicked() { return Boolean(group.windows) && (chosen.picked.get(keyOf(group)) ?? index < paletteSize); },
    set isPicked(value) { chosen.picked.set(keyOf(group), value); },
  }));
  return { calls, groups, noun, ...extras };
}

function picker({ groups: all, noun }) {
  const groups = all.filter(group => group.windows);
  const pickedCount = html('span', { class: 'picked' });
  const chips = groups.map(group =>
    html('button', { class: 'chip', title: group.name, click: () => pick(other => other.isPicked !== (other === group)) },
      swatch(group.color), html('span', { class: 'name' }, group.name)));

  function showChoice() {
    chips.forEach((chip, index) => chip.setAttribute('aria-pressed', groups[index].isPicked));
    pickedCount.textContent = `Charting ${groups.filter(group => group.isPicked).length} of ${all.length}`;
  }

  function pick(isPicked) {
    groups.forEach((group, index) => { group.isPicked = isPicked(group, index); });
    showChoice();
    drawPlots();
  }

  showChoice();
  const shortcut = (label, isPicked) => html('button', { class: 'link', click: () => pick(isPicked) }, label);
  const isMany = groups.length > paletteSize;
  return groups.length > 1 && html('nav', { id: 'picker', class: isMany ? 'many' : null, 'aria-label': `${capital(noun)}s to chart` },
    html('div', { class: 'chips' }, chips),
    html('div', { class: 'shortcuts' },
      pickedCount,
      isMany && shortcut(`Busiest ${paletteSize}`, (_, index) => index < paletteSize),
      shortcut('All', () => true),
      shortcut('None', () => false)));
}

// The cards that follow the choice of groups. The dashboard shows tokens and cost over time, and the report their totals.
function chartCards({ calls: { timeline, latencyEdges, total, windows, groupCount }, groups, noun, open }) {
  const every = format.span(timeline.step);
  const chart = (heading, draw) => card(heading, plot(width => {
    const picked = groups.filter(group => group.isPicked);
    return picked.length ? draw(picked, width) : placeholder(`Pick ${noun === 'engine' ? 'an' : 'a'} ${noun} above.`);
  }));

  // The groups that are not picked still count, so that a bar's height is the total of its window.
  function others(measure, series) {
    const rest = (each, index) => (measure.of(each) ?? 0) - sum(series.map(({ values }) => values[index]));
    const values = windows.map((each, index) => (each && rest(each, index) > 1e-9 ? rest(each, index) : null));
    return series.length < groupCount ? [{ name: `Other ${noun}s`, color: 'var(--other)', values }] : [];
  }

  const overTime = (measure, options) => (picked, width) => {
    const series = picked.map(({ name, color, windows: own }) => ({ name, color, values: own.map(each => each && measure.of(each)) }));
    return timeChart({
      show: measure.show, leastStep: 1, ...options, timeline, width,
      series: options.stacked ? [...series, ...others(measure, series)] : series,
      open: open && ((from, to) => open({ ...measure.behind, from, to })),
    });
  };
  const bars = (partsOf, ...formats) => picked => {
    const rows = picked.map(group => ({ name: group.name, parts: partsOf(group) }))
      .filter(row => row.parts.some(part => part.value != null));
    return rows.length ? barList(rows.sort((a, b) => barLength(b) - barLength(a)), ...formats)
      : placeholder(`Not recorded for these ${noun}s.`);
  };
  const choose = key => value => {
    chosen[key] = value;
    drawPlots();
  };

  const tokenBars = bars(({ total: own, color }) =>
    [{ name: 'Input', value: own.tokensIn, color: paler(color) }, { name: 'Output', value: own.tokensOut, color }],
      format.short, format.count);
  const costBars = bars(({ total: own, color }) => [{ name: 'Cost', value: own.cost, color }], format.dollars);
  const openBin = (group, low, high) =>
    open({ where: `metrics.success and metrics.latency_ms >= ${low}${high ? ` and metrics.latency_ms < ${high}` : ''}` }, group);
  const scoreNames = (total.scores ?? []).map(score => score.name);
  chosen.score = scoreNames.includes(chosen.score) ? chosen.score : scoreNames[0];
  const scoreChoice = scoreNames.length > 1
    && html('select', { 'aria-label': 'Score', change: event => choose('score')(event.target.value) },
    scoreNames.map(name => html('option', { value: name, selected: name === chosen.score ? '' : null }, name)));
  const hasLatency = latencyEdges.length > 0;
  const grey = groupCount > paletteSize ? `; the other ${noun}s are grey` : '';
  return [
    chart({ id: 'calls', title: 'Calls', note: `Per ${every}${grey}` },
      overTime(measures.calls, { label: 'Calls over time', stacked: true, showTick: format.short })),
    chart({ id: 'errors', title: 'Error rate', note: `Share of calls that failed, per ${every}` },
      overTime(measures.errors, { label: 'Error rate over time', leastStep: 0.005 })),
    hasLatency && chart(
      {
        id: 'latency', title: 'Latency', note: `Of successful calls, per ${every}`,
        controls: segmented('Percentile', ['p50', 'p95', 'p99'], chosen.percentile, choose('percentile')),
      },
      (...space) => overTime(measures[chosen.percentile], { label: 'Latency over time' })(...space)),
    hasLatency && chart({ id: 'distribution', title: 'Latency distribution', note: 'On a logarithmic scale, with a line at the median' },
      (picked, width) => distributions({ groups: picked, edges: latencyEdges, width, open: open && openBin })),
    allTokens(total) != null && chart(
      { id: 'tokens', title: 'Tokens', note: open ? `Input and output, per ${every}` : 'Input, then output in the stronger colour' },
      open ? overTime(measures.tokens, { label: 'Tokens over time', stacked: true }) : tokenBars),
    total.cost != null && chart(
      { id: 'cost', title: 'Cost', note: `In US dollars, of the calls that have a price${open ? `, per ${every}` : ''}` },
      open ? overTime(measures.cost, { label: 'Cost over time', stacked: true, leastStep: 1e-6 }) : costBars),
    total.firstToken != null && chart({ id: 'first-token', title: 'Time to first token', note: `Median of successful calls, per ${every}` },
      overTime(measures.firstToken, { label: 'Time to first token over time' })),
    scoreNames.length > 0 && chart(
      { id: 'scores', title: 'Scores', note: `The mean${scoreChoice ? '' : ` of ${chosen.score}`}, per ${every}`, controls: scoreChoice },
      (...space) => overTime(scoreMeasure(chosen.score), { label: 'Scores over time', leastStep: 0.05 })(...space)),
  ];
}

// Cards lie two in a row, and one that is left over takes a row of its own.
function paired(cards) {
  const shown = cards.filter(Boolean);
  if (shown.length % 2 === 1) {
    shown.at(-1).classList.add('wide');
  }
  return shown;
}
